// A preview of a generated Vue application, beside one run of vue-tsc.
import path from "node:path";
import { measure, migrate } from "./measure.js";
import { HOME, prepared, put, sh } from "./setup.js";
import { printComparison } from "./tables.js";

const PINNED = ["vue@3.5.13", "vue-tsc@2.2.12", "typescript@5.8.3"];
const COMPONENTS = 300;

const storeOf = (at: number): string => `export interface Order${at} {
  id: number;
  customer: string;
  lines: { label: string; price: number }[];
}

const orders = new Map<number, Order${at}>();

export function findOrder${at}(id: number): Order${at} | undefined {
  return orders.get(id);
}
`;

/** Each one shows the next, in chains of ten. */
const componentOf = (at: number): string => {
  const child = at % 10 === 9 ? undefined : `Order${at + 1}`;
  return `<script setup lang="ts">
import { computed, ref } from "vue";
${child ? `import ${child} from "./${child}.vue";\n` : ""}import { findOrder${at} } from "./orders${at}";

const props = defineProps<{ id: number; note?: string }>();
const emit = defineEmits<{ chosen: [label: string] }>();

function discountOf(text: string): number {
  try {
    return JSON.parse(text).discount;
  } catch {
    return 0;
  }
}

const filter = ref("");
const customer = computed(() => findOrder${at}(props.id)?.customer ?? "guest");
const lines = computed(() => findOrder${at}(props.id)?.lines ?? []);
const shown = computed(() => lines.value.filter(({ label }) => label.includes(filter.value)));
const total = computed(() => shown.value.reduce((sum, { price }) => sum + price, -discountOf(props.note ?? "")));
</script>

<template>
  <section :class="{ empty: shown.length === 0 }">
    <h2 :title="note">{{ customer }}</h2>
    <input v-model="filter" placeholder="Filter" />
    <ul v-if="shown.length > 0">
      <li v-for="line in shown" :key="line.label" @click="emit('chosen', line.label)">
        {{ line.label.toUpperCase() }}: {{ line.price.toFixed(2) }}
      </li>
    </ul>
    <p v-else>Nothing matches {{ filter }}</p>
    <b>{{ total }}</b>
    ${child ? `<${child} :id="id + 1" @chosen="filter = $event" />` : ""}
  </section>
</template>
`;
};

export function benchVue(runs: number): void {
  const root = path.join(HOME, "vue-application");
  prepared(root, () => {
    put(`${root}/package.json`, { private: true, type: "module" });
    put(`${root}/tsconfig.json`, {
      compilerOptions: { strict: true, target: "es2022", module: "preserve", noEmit: true, skipLibCheck: true },
      include: ["src"],
    });
    for (let at = 0; at < COMPONENTS; at++) {
      put(`${root}/src/orders${at}.ts`, storeOf(at));
      put(`${root}/src/Order${at}.vue`, componentOf(at));
    }
    sh(root, "npm", "install", "--silent", "--ignore-scripts", ...PINNED);
  });
  const vueTsc = {
    label: "`vue-tsc`",
    args: [`${root}/node_modules/vue-tsc/bin/vue-tsc.js`, "-p", "."],
    statuses: [0],
  };
  printComparison([{ title: `${COMPONENTS} Vue components`, measurements: measure([vueTsc, migrate()], root, runs) }]);
}
