// Finds module names by pattern, in files that are not parsed. It errs towards finding too many. Only a path may have spaces.
export const MODULE_NAME =
  /\b(?:from(?!\s*`)|import|require(?:\.\w+)?)\s*(?:\(\s*)?(?:\/\*(?:[^*]|\*(?!\/)){0,200}\*\/\s*)*["'`]([.@~$#/][^"'`\n]{0,300}|[^"'`\s]{1,300})["'`]/g;

export function moduleNamesIn(text: string): string[] {
  return [...text.matchAll(MODULE_NAME)].map(([, name = ""]) => name);
}

export const isRelative = (name: string): boolean => /^\.\.?(\/|$)/.test(name);

/** `@shop/core` for `@shop/core/money`. */
export function packageNameOf(name: string): string {
  return name.split("/", name.startsWith("@") ? 2 : 1).join("/");
}

/** `@shop/core/money` for Deno's `jsr:@shop/core@1/money`. */
export function withoutRegistry(name: string): string {
  return name.replace(/^(?:jsr|npm):\/?(@?[^@]+)(?:@[^/]*)?/, "$1");
}
