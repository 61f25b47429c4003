import ts from "typescript";

interface Signature {
  readonly text: string;
  /** The declarations that the text names. */
  readonly mentions: readonly ts.Symbol[];
}

const DECLARATION =
  ts.SymbolFlags.Class |
  ts.SymbolFlags.Interface |
  ts.SymbolFlags.TypeAlias |
  ts.SymbolFlags.Function |
  ts.SymbolFlags.Variable;

const SPELT_OUT: ts.TypeFormatFlags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.InTypeAlias;

const printer = ts.createPrinter({ removeComments: true });

/** A symbol's declarations without comments, and without what a user cannot reach. */
export function signatureOf(
  symbol: ts.Symbol,
  checker: ts.TypeChecker,
  { typeOnly }: { typeOnly: boolean },
): Signature {
  const mentions: ts.Symbol[] = [];
  const collect = (node: ts.Node): void => {
    const named = ts.isIdentifier(node) && !ts.isParameter(node.parent) && checker.getSymbolAtLocation(node);
    const target = named && named.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(named) : named;
    if (target && target.flags & DECLARATION && target.declarations?.some(isTopLevel)) mentions.push(target);
    ts.forEachChild(node, collect);
  };

  const texts = (symbol.declarations ?? []).map((declaration) => {
    const inferred = fromZod(declaration, checker);
    if (inferred !== undefined) return inferred;
    const node = ts.isClassDeclaration(declaration) ? publicPart(declaration, typeOnly) : declaration;
    collect(node);
    const text = printer.printNode(ts.EmitHint.Unspecified, node, declaration.getSourceFile());
    return ts.isVariableDeclaration(node) ? `declare const ${text};` : text.replace(/^export /, "");
  });
  return { text: texts.join("\n"), mentions };
}

function isTopLevel(declaration: ts.Declaration): boolean {
  return ts.isVariableDeclaration(declaration) || ts.isSourceFile(declaration.parent);
}

/** What a zod schema stands for says more than its own type, in a tenth of the space. */
function fromZod(declaration: ts.Declaration, checker: ts.TypeChecker): string | undefined {
  if (ts.isTypeAliasDeclaration(declaration) && /^z\.(infer|input|output)</.test(declaration.type.getText())) {
    const type = checker.typeToString(checker.getTypeAtLocation(declaration), undefined, SPELT_OUT);
    return `type ${declaration.name.text} = ${type};`;
  }
  const schemaClass = ts.isVariableDeclaration(declaration) && /^z\.Zod\w+/.exec(declaration.type?.getText() ?? "");
  return schemaClass ? `declare const ${declaration.name.getText()}: ${schemaClass[0]};` : undefined;
}

/** Leaves out private members, the state behind a `~`, and a constructor that cannot be called. */
function publicPart(node: ts.ClassDeclaration, typeOnly: boolean): ts.ClassDeclaration {
  const members = node.members.filter((member) => {
    if (ts.isConstructorDeclaration(member)) return !typeOnly;
    const isPrivate = ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Private;
    return !isPrivate && !/^(#|"~)/.test(member.name?.getText() ?? "");
  });
  const { modifiers, name, typeParameters, heritageClauses } = node;
  return ts.factory.updateClassDeclaration(node, modifiers, name, typeParameters, heritageClauses, members);
}
