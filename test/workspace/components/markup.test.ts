// What markup can reach stays as it is, and nothing else does.
import { describe, expect, test } from "vitest";
import { SVELTE, SVELTE_4, VUE, app, classWith, converted, functions } from "./support.js";

const setup = (script: string, template = "<p />") =>
  `<script setup lang="ts">\n${script}\n</script>\n<template>\n${template}\n</template>\n`;
const instance = (script: string, markup = "") => `<script lang="ts">\n${script}\n</script>\n${markup}\n`;

describe("Vue", () => {
  test("each place for an expression is read", async () => {
    const used = [
      "bound",
      "handled",
      "inline",
      "tested",
      "otherwise",
      "looped",
      "keyed",
      "slotted",
      "styled",
      "custom",
      "html",
      "sameName",
      "escaped",
    ];
    const { outcomes, stderr } = await app(
      {
        "src/lib.ts": functions(...used, "prose", "quoted", "local", "prop"),
        "src/props.ts": "export interface Props {\n  prop: string;\n}\n",
        "src/A.vue": `${setup(
          `import { ${used}, prose, quoted, local } from "./lib";\nimport type { Props } from "./props";\ndefineProps<Props>();`,
          `<p :title="bound()" @click="handled" @focus="inline(); inline(1)" v-if="tested()">prose() {{ prop }}</p>
           <p v-else-if="1 &amp;&amp; otherwise()" :[keyed()]="'quoted()'" v-mine="custom()" v-html="html()" />
           <p v-for="({ local }, at) in looped()" :same-name>{{ local }} {{ at &lt; 1 ? escaped() : "" }}</p>
           <Thing #default="{ a = slotted() }">{{ a }}</Thing><!-- {{ prose() }} -->`,
        )}<style>p { color: v-bind("styled()"); }</style>\n`,
      },
      VUE,
    ).migrate();
    expect([converted({ outcomes }), stderr]).toEqual([["local", "prop", "prose", "quoted"], ""]);
    expect(outcomes.tested).toBe("template-reference");
  });

  test("a method is followed through refs, props, loops and slots", async () => {
    const report = await app(
      {
        "src/lib.ts":
          classWith("Cart", "viaRef", "viaProp", "viaLoop", "viaRecord", "viaSlot", "viaOptions", "viaLet", "unused") +
          classWith("Other", "viaRef", "viaProp", "viaLoop", "extra"),
        "src/A.vue": setup(
          `import { computed, ref } from "vue";\nimport { Cart } from "./lib";\ndefineProps<{ given: Cart }>();
           const cart = computed(() => new Cart()), carts = ref([new Cart()]), byName = { a: new Cart() };\nlet late: Cart | null = null;`,
          `{{ cart.viaRef() }} {{ given.viaProp() }} {{ late?.viaLet() }}
           <i v-for="one of carts">{{ one.viaLoop() }}</i><i v-for="one in byName">{{ one.viaRecord() }}</i>
           <Thing v-slot="{ row }">{{ row.viaSlot() }}</Thing>`,
        ),
        "src/B.vue":
          '<script lang="ts">\nexport default { props: ["cart"] };\n</script>\n<template>{{ cart.viaOptions() }}</template>\n',
      },
      VUE,
    ).migrate();
    expect(converted(report)).toEqual(["Cart.unused", "Other.extra", "Other.viaLoop", "Other.viaProp", "Other.viaRef"]);
  });

  test("members that the markup reaches without a name stay", async () => {
    const holder = (name: string) =>
      `export const ${name} = { ${name}Member(): string | null { return null; } };\nconsole.log(${name}.${name}Member() ?? "");\n`;
    const names = ["looped", "keyed", "spread", "emitted", "unused"];
    const report = await app(
      {
        "src/lib.ts": names.map(holder).join(""),
        "src/Own.vue": setup("", "<p />"),
        "src/A.vue": setup(
          `import { ${names} } from "./lib";\nimport Own from "./Own.vue";\ndefineProps<{ at: keyof typeof keyed }>();`,
          `<p v-for="fn in looped">{{ fn() }} {{ keyed[at]() }}</p><Own v-bind="spread" @a="$emit('b', emitted)" />`,
        ),
      },
      VUE,
    ).migrate();
    expect(converted(report)).toEqual(["unused.unusedMember"]);
  });

  test("a name that no script declares may be imported by the bundler, or be a member of the instance", async () => {
    const report = await app(
      {
        "src/lib.ts":
          functions("inScript", "inMarkup", "declared", "own", "unused") + classWith("Mixin", "mixedIn", "inMarkup"),
        "src/auto-imports.d.ts":
          'export {};\ndeclare global {\n  const declared: typeof import("./lib")["declared"];\n}\n',
        "src/A.vue": setup("console.log(inScript(), declared());", "{{ inMarkup() }}"),
        "src/B.vue": `<script lang="ts">
import { defineComponent } from "vue";
const unrelated = { mixedIn: 1 };
export default defineComponent({ methods: { own: () => 1, kept(): string | null { return null; }, shown() { return this.kept() ?? ""; } } });
</script>\n<template>{{ own() }} {{ kept() }} {{ mixedIn() }}</template>\n`,
      },
      VUE,
    ).migrate();
    expect(converted(report)).toEqual(["Mixin.inMarkup", "own", "unused"]);
  });

  test("what is handed to the framework, to a library's component or to a test stays", async () => {
    const local = (name: string) => functions(name).replace("export ", "");
    const report = await app(
      {
        "src/lib.ts": classWith("Feed", "load") + classWith("Shown", "label") + classWith("Twin", "lookUp"),
        "src/Own.vue": setup(
          `interface Finder { lookUp(): string | null }\nconst props = defineProps<{ finder: Finder; item: object }>();\nconsole.log(props.finder.lookUp() ? 1 : 0);`,
          "{{ finder.lookUp() }}",
        ),
        "src/A.vue": setup(
          `import { Feed, Shown, Twin } from "./lib";\nimport Own from "./Own.vue";\n${local("exposed") + local("spied") + local("inner")}
           defineExpose({ exposed });\nconst sources = [{ feed: new Feed() }], shown = new Shown(), twin = new Twin();`,
          '<Chart :sources="sources" /><Own :item="shown" :finder="twin" />',
        ),
        "src/a.test.ts": "declare const wrapper: any;\nwrapper.vm.spied();\nexport {};\n",
      },
      VUE,
    ).migrate();
    expect(converted(report)).toEqual(["Shown.label", "inner"]);
  });

  test.each([
    ["in another file", '<template src="./a.html" />', ["Cart.other", "other"]],
    [
      "in another language",
      '<template lang="pug">\np {{ named() }} {{ cart.named() }}\n</template>',
      ["Cart.other", "other"],
    ],
    ["nowhere to be found", '<template src="./gone.html" />', []],
  ])("a template that is %s is taken by its words", async (_, template, expected) => {
    const report = await app(
      {
        "src/lib.ts": functions("named", "other") + classWith("Cart", "named", "other"),
        "src/far.ts": functions("far"),
        "src/a.html": "<p>{{ named() }} {{ cart.named() }}</p>",
        "src/A.vue": `<script setup lang="ts">\nimport { Cart, named, other } from "./lib";\nconst cart = new Cart();\n</script>\n${template}\n`,
      },
      VUE,
    ).migrate();
    expect([converted(report), report.stderr]).toEqual([
      [...expected, "far"].sort(),
      expect.stringContaining("markup of src/A.vue is not parsed"),
    ]);
  });

  test("a template that is an option is read too", async () => {
    const report = await app({
      "src/lib.ts": classWith("A", "inline", "imported", "unused"),
      "src/b.html": "<p>{{ a.imported() }}</p>",
      "src/a.ts":
        'import page from "./b.html?raw";\nexport const a = { template: "{{ a.inline() }}", methods: {} }, b = { template: page, setup() {} };\n',
    }).migrate();
    expect(converted(report)).toEqual(["A.unused"]);
  });
});

describe.each([
  ["Svelte 5", SVELTE],
  ["Svelte 4", SVELTE_4],
])("%s", (_, installed) => {
  test("each place for an expression is read", async () => {
    const used = [
      "shown",
      "raw",
      "tested",
      "otherwise",
      "looped",
      "keyed",
      "awaited",
      "named",
      "action",
      "parameter",
      "handled",
      "spread",
      "classed",
      "styled",
      "joined",
      "inHead",
    ];
    const { outcomes, stderr } = await app(
      {
        "src/lib.ts": functions(...used, "prose", "local", "slot", "caught"),
        "src/A.svelte": instance(
          `import { ${used}, prose, local, slot, caught } from "./lib";`,
          `<svelte:head><script>prose()</script>{@html \`<script>\${inHead()}</script>\`}</svelte:head>
           prose() {shown()} {@html raw()} <!-- {prose()} -->
           {#if tested()}a{:else if otherwise()}b{/if}
           {#each looped() as { local }, at (keyed())}{@const name = named()}{local}{name}{at}{/each}
           {#await awaited() then value}{value}{:catch caught}{caught}{/await}
           <p use:action={parameter()} on:click={() => handled()} {...spread()} class:on={classed()} style:color={styled()} title="a {joined()}" />
           <Thing let:slot>{slot}</Thing>
           <style lang="scss">p { $prose: 1; }</style>`,
        ),
      },
      installed,
    ).migrate();
    expect([converted({ outcomes }), stderr]).toEqual([["caught", "local", "prose", "slot"], ""]);
  });

  test("a method is followed through stores, reactive variables and props", async () => {
    const report = await app(
      {
        "src/lib.ts":
          classWith("Cart", "viaStore", "viaReactive", "viaProp", "viaUnion", "viaAwait", "viaNull", "unused") +
          classWith("Box", "viaUnion", "viaStore", "extra"),
        "src/A.svelte": instance(
          `import { writable } from "svelte/store";\nimport { Box, Cart } from "./lib";
           export let given: Cart | undefined = undefined;\nexport let either: Cart | Box = new Cart();\nexport let none: Cart | null = null;
           const cart = writable(new Cart());\n$: copy = new Cart();\n$: a = either.viaUnion() ? 1 : 0;\n$: b = none?.viaNull() ? 1 : 0;`,
          "{$cart.viaStore()} {copy.viaReactive()} {given?.viaProp()} {#await Promise.resolve(copy) then it}{it.viaAwait()}{/await}",
        ),
      },
      installed,
    ).migrate();
    expect(converted(report)).toEqual(["Box.extra", "Box.viaStore", "Cart.unused"]);
  });

  test("markup in another language is taken by its words", async () => {
    const text = instance(
      'import { named, other } from "./lib";',
      `<template lang="pug">\n+if('named()')\n  p a\n</template>`,
    );
    const report = await app({ "src/lib.ts": functions("named", "other"), "src/A.svelte": text }, installed).migrate();
    expect([converted(report), report.stderr]).toEqual([["other"], expect.stringContaining("its template is pug")]);
  });

  test("an instance's exports stay", async () => {
    const script = `${functions("member")}${functions("renamed").replace("export ", "")}export { renamed as other };\n${functions("inner").replace("export ", "")}`;
    expect((await app({ "src/A.svelte": instance(script) }, installed).migrate()).outcomes).toEqual({
      member: "framework-export",
      renamed: "framework-export",
      inner: "converted",
    });
  });
});

test.each(["A.vue", "A.svelte"])("without a parser, %s blocks what it could call, and says so", async (name) => {
  const [open, close] = name.endsWith("vue") ? ["{{", "}}"] : ["{", "}"];
  const report = await app({
    "src/lib.ts": functions("called", "own", "inScript", "undeclared") + classWith("Cart", "total", "own"),
    [`src/${name}`]: `<script setup lang="ts">\nimport { called, inScript } from "./lib";\nconst own = inScript() ?? "";\n</script>
<template>${open} called() + own + cart.total() + undeclared() ${close}</template>\n`,
  }).migrate();
  expect([converted(report), report.stderr]).toEqual([
    ["Cart.own", "inScript", "own"],
    expect.stringContaining("no parser for"),
  ]);
});

describe.each([
  ["with its parser", { "@angular/compiler": "@angular/compiler" }],
  ["without one", {}],
])("Angular %s", (_, installed) => {
  const component = (name: string, metadata: string, ...methods: string[]) =>
    classWith(name, ...methods)
      .replace("export class", `@Component(${metadata})\nexport class`)
      .replace("size = 0;", `size = 0;\n  store = new ${name}Store();`) + classWith(`${name}Store`, `of${name}`);

  test("a template blocks its own component's members, and one that is not found all that it can reach", async () => {
    const report = await app(
      {
        "src/a.ts": [
          "declare const Component: any, unknown: string;\nconst PART = '{{ constant() }}';\nconst SHARED = { templateUrl: './dial.svg' };\n",
          functions("first"),
          classWith("Stranger", "first"),
          component(
            "Block",
            "{ templateUrl: './block.html', host: { '(click)': 'hosted()' } }",
            "first",
            "second",
            "hosted",
            "unused",
          ),
          component("Joined", "{ template: `<p>${PART}</p>` }", "constant"),
          component("Drawn", "{ ...SHARED }", "drawn"),
          component("Lost", "{ templateUrl: './gone.html' }", "lost"),
          component("Computed", "{ template: unknown }", "computed"),
          component("Keyed", "{ template: '{{ store[key]() }}' }"),
        ].join(""),
        "src/block.html":
          "@if (allows({ a: 1 }) && first()) {} @let b = { c: { d: second() } }; {{ store?.ofBlock() }}",
        "src/dial.svg": "<svg>@if (drawn()) {}</svg>",
      },
      installed,
    ).migrate();
    expect(converted(report)).toEqual([
      "Block.unused",
      "DrawnStore.ofDrawn",
      "JoinedStore.ofJoined",
      "Stranger.first",
      "first",
    ]);
  });
});
