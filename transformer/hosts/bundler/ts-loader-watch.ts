import type { WebpackCompiler } from "unplugin";
import type { LoaderContext } from "webpack";

type Loader = LoaderContext<object>["loaders"][number];

/**
 * ts-loader keeps the context of its first file. After each edit it runs the loaders that it finds
 * before itself there, in a compilation that has ended, and webpack 5.114 stops watching if it does.
 * So our loaders leave each context once it is done with. webpack still runs them on every build.
 */
export function hideFromTsLoader(
  compiler: WebpackCompiler,
  isOurs: (loader: Loader) => boolean,
): void {
  compiler.hooks.compilation.tap("instar", (compilation) => {
    const contexts: { loaders: Loader[] }[] = [];
    const { loader } = compiler.webpack.NormalModule.getCompilationHooks(compilation);
    loader.tap("instar", (context) => void contexts.push(context));
    compilation.hooks.afterSeal.tap("instar", () => {
      for (const context of contexts.splice(0))
        context.loaders = context.loaders.filter((each) => !isOurs(each));
    });
  });
}
