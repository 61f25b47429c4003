import { join } from "node:path";
import ts from "typescript";
import { PROJECT_ROOT } from "../support/files.js";

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noUnusedLocals: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts"],
  types: ["node"],
  skipLibCheck: true,
  declaration: true,
  paths: { sortwise: [join(PROJECT_ROOT, "src/sdk/index.ts")] },
};

/** What the compiler says about some modules, in one run. "sortwise" resolves to the SDK's sources. */
export function compile(modules: readonly string[]) {
  const files = new Map(modules.map((code, position) => [join(PROJECT_ROOT, `module-${position}.mts`), code]));
  const host = ts.createCompilerHost(OPTIONS);
  host.readFile = (file) => files.get(file) ?? ts.sys.readFile(file);
  const program = ts.createProgram([...files.keys()], OPTIONS, host);
  return [...files.keys()].map((name) => {
    const file = program.getSourceFile(name)!;
    return [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map((diagnostic) => ({
      line: file.getLineAndCharacterOfPosition(diagnostic.start ?? 0).line,
      message: ts.flattenDiagnosticMessageText(diagnostic.messageText, "\n"),
    }));
  });
}
