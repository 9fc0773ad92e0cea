import type { WebpackCompiler } from "unplugin";

/** Its minifier inverts some `typeof` tests, which validators are made of, and drops variables in use. */
const FAULTY_VERSION = "5.114.1";

/** Turns off the pass of webpack's own minifier that is known to change what code does. */
export function avoidFaultyMinifier(compiler: WebpackCompiler): void {
  const { minimizer = ["..."] } = compiler.options.optimization;
  if (compiler.webpack.version !== FAULTY_VERSION || !minimizer.includes("...")) return;
  // This hook runs after webpack has filled in its defaults, and before it reads them.
  compiler.hooks.environment.tap("instar", () => {
    const { minimize, minimizeOptions } = compiler.options.optimization;
    if (!minimize || !minimizeOptions?.javascript) return;
    minimizeOptions.javascript = { ...minimizeOptions.javascript, compress: false };
    compiler
      .getInfrastructureLogger("instar")
      .warn(
        `The minifier of webpack ${FAULTY_VERSION} miscompiles validators, so its "compress" option is off. ` +
          "For a smaller bundle, use another version of webpack or set optimization.minimizer.",
      );
  });
}
