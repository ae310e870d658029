// Writes an operation on one wrapper as text, in its library's words.
import { firstOf } from "../../collections.js";
import { ts } from "../../compiler.js";
import { wrappersDeclaredIn } from "../../libraries/index.js";
import { isGetter, memberFor, offers, type Operation, type Wrapper } from "../../libraries/library.js";
import type { Facts } from "../facts.js";
import { asReceiver, freshName, type Mend, replaced, type TextEdit } from "./mend.js";

/** An expression, or a name that the mend brings in. */
type Operand = ts.Expression | string;

export class Speller {
  /** For effect: what the file calls the wrapper's module, and the import to add if it has none. */
  private readonly module: { readonly name: string; readonly imports: readonly TextEdit[] } | undefined;

  constructor(
    facts: Facts,
    readonly wrapper: Wrapper,
    file: ts.SourceFile,
  ) {
    this.module = wrapper.style === "functions" ? moduleIn(facts, file, wrapper) : undefined;
  }

  offers(operation: Operation): boolean {
    return offers(this.wrapper, operation);
  }

  /** `subject.isSome()`, `subject.isJust` or `Option.isSome(subject)`. */
  apply(operation: Operation, subject: Operand, argument = ""): string {
    const name = memberFor(this.wrapper, operation);
    if (this.module) {
      const args = [typeof subject === "string" ? subject : subject.getText(), argument].filter(Boolean);
      return `${this.module.name}.${name}(${args.join(", ")})`;
    }
    return `${typeof subject === "string" ? subject : asReceiver(subject)}.${name}${isGetter(this.wrapper, operation) ? "" : `(${argument})`}`;
  }

  /** The value, or else the fallback. One that `isCostly` is computed only when needed, where the library can. */
  orElse(subject: Operand, fallback: string, isCostly = false): string {
    const toNullable = fallback === "null" ? "toNull" : fallback === "undefined" && "toUndefined";
    if (toNullable && this.offers(toNullable)) return this.apply(toNullable, subject);
    const isLazy = !this.offers("unwrapOr") || (isCostly && this.offers("unwrapOrElse"));
    return isLazy ? this.apply("unwrapOrElse", subject, thunkOf(fallback)) : this.apply("unwrapOr", subject, fallback);
  }

  /** Puts the text in the node's place. */
  mend(purpose: string, node: ts.Node, text: string): Mend {
    const shown = text.replace(/\s+/g, " ");
    return {
      description: shown.length <= LONGEST_SHOWN ? `${purpose}: ${shown}` : purpose,
      edits: [...(this.module?.imports ?? []), replaced(node, text)],
    };
  }
}

const LONGEST_SHOWN = 60;

export function thunkOf(body: string): string {
  return `() => ${body.startsWith("{") ? `(${body})` : body}`;
}

function moduleIn({ types }: Facts, file: ts.SourceFile, wrapper: Wrapper): { name: string; imports: TextEdit[] } {
  const imports = file.statements.filter(ts.isImportDeclaration);
  const isModule = ({ name }: ts.NamespaceImport | ts.ImportSpecifier): boolean => {
    const declarations = types.originalOf(name)?.declarations ?? [];
    return declarations.some((it) => ts.isSourceFile(it) && wrappersDeclaredIn(it).includes(wrapper));
  };
  const existing = firstOf(imports, ({ importClause }) => {
    const bindings = importClause?.namedBindings;
    const names = !bindings ? [] : ts.isNamespaceImport(bindings) ? [bindings] : [...bindings.elements];
    return names.find((it) => !ts.isTypeOnlyImportOrExportDeclaration(it) && isModule(it));
  });
  if (existing) return { name: existing.name.text, imports: [] };

  const name = freshName(file, wrapper.name, `Effect${wrapper.name}`);
  const [model] = imports;
  const quote = model?.moduleSpecifier.getText()[0] ?? '"';
  const semicolon = model?.getText().endsWith(";") === false ? "" : ";";
  const line = `import * as ${name} from ${quote}effect/${wrapper.name}${quote}${semicolon}`;
  const newline = file.text.includes("\r\n") ? "\r\n" : "\n";
  const node = model ?? file.statements[0] ?? file;
  return { name, imports: [{ node, start: node.getStart(), end: node.getStart(), text: line + newline }] };
}
