/** A TypeScript module of the user's, with or without a bundler's query. */
export const SOURCE_ID =
  /^(?!\0|.*[\\/]node_modules[\\/])[^?]*\.(?:[cm]?ts|tsx)(?:\?(?!raw\b).*)?$/;

/** Only a file that names a factory or holds a step's key is worth starting a compiler for. */
export const MIGRATOR_SIGN = /create(?:Async)?Migrator|\.\d+ -> \d+\./;
