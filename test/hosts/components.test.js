const assert = require("node:assert/strict");
const { join } = require("node:path");
const { snippets } = require("../support/docs");
const { Sandbox, eventually } = require("../support/sandbox");
const { withPage } = require("./browser");
const { frameworks } = require("./scenario");

const NAMES = "a b c d e f g h i j k item label Card DatePicker vFocus count state T Props defineProps".split(" ");
const TOOLS = ["vue", "svelte", "vite", "typescript", "@vitejs/plugin-vue", "@sveltejs/vite-plugin-svelte"];
const project = (files, more = []) =>
  new Sandbox({ "package.json": { type: "module" }, ...files }).install([...TOOLS, ...more], frameworks);

/** The names that a component is given. */
function namesIn(name, text, settings) {
  const box = project({
    ".bulkrc.json": { x: [["./kit.ts", NAMES]], ...settings },
    "kit.ts": "export interface Props { label: string }",
    [name]: text,
  });
  const { status, output } = box.run("expand", name);
  return status === 0 ? /import (?:type )?{ (.*?) }/.exec(output)?.[1].replaceAll(",", "") : output;
}

describe("the names that a Vue component uses", () => {
  const vue = (template, script = "", settings) =>
    namesIn(
      "A.vue",
      `<script setup lang="ts">import "bulk/x"; ${script}</script>\n<template>${template}</template>`,
      settings,
    );
  for (const [template, script, names] of [
    [
      '<date-picker v-focus:[a]="b" :c @click="d(); e($event)" /><Card.Body /><p>{{ f }} g</p>',
      "",
      "a b c d e f Card DatePicker vFocus",
    ],
    ['<p v-for="({ a = b }, c) in d" :key="a" v-if="c">{{ a + e }}</p>', "", "b c d e"],
    [
      '<Card #default="{ item }" :x="a">{{ item }}</Card><Card><template #x="b">{{ b }}</template></Card>',
      "",
      "a Card",
    ],
    ["<p v-pre>{{ a }}</p>{{ [b].map((c) => c) }}<date-picker />", "const b = d, datePicker = 1;", "d"],
    ['<date-picker ref="datePicker" />', "const datePicker = ref(null);", "DatePicker"],
    [
      "<Card v-focus />{{ a }}{{ b }}{{ c }}",
      'defineOptions({ components: { card: d }, directives: { focus: {} }, inject: ["a"] }); defineProps(["b"]);',
      "c d",
    ],
    ["<Card />{{ a }}", 'defineOptions({ name: "Card" });', "a"],
    ["<Card />{{ a }}", "defineProps<{ Card: object }>();", "a"],
    ["{{ a }}{{ own }}", "defineProps(a);", "a"],
    ["{{ label }}{{ a as T }}", "defineProps<Props>();", "a type T type Props"],
  ]) {
    it(template, () => assert.equal(vue(template, script), names));
  }

  it("takes in styles, generics and a second script", () =>
    assert.equal(
      namesIn(
        "A.vue",
        '<script lang="ts">import "bulk/x"; a</script><script setup lang="ts" generic="T extends Props">(b as T)</script><style>p { top: v-bind(c) }</style>',
      ),
      "a b c type Props",
    ));

  it("leaves a CSS module its name", () =>
    assert.equal(
      namesIn(
        "A.vue",
        '<script setup>import "bulk/x";</script><template>{{ a.x + b }}</template><style module="a"></style>',
      ),
      "b",
    ));

  it("stops at a name that computed props or a mixin may have too", () => {
    for (const script of ["defineProps(a);", "defineProps({ ...a });", "defineOptions({ mixins: [a] });"])
      assert.match(vue("{{ label }}", script), /BULK_AMBIGUOUS_NAME[^]*import { label } from "bulk\/x"/, script);
    assert.equal(vue("{{ myProp }}{{ unseen }}", 'defineProps(["my-prop", ...a]);', { $globals: [] }), "a");
  });

  it("changes only the import where there are two scripts", () => {
    const text = (first) =>
      `<script>\n${first}\n</script>\n<template>{{ a }}</template>\n<script setup>\n[1].map(b)\n</script>`;
    const box = project({ ".bulkrc.json": { x: [["kit", NAMES]] }, "A.vue": text('import "bulk/x"') });
    assert.equal(box.run("expand", "A.vue").output, text('import { a, b } from "kit"'));
  });

  it("takes each imported name for a value where the template is not HTML", () =>
    assert.equal(
      namesIn(
        "A.vue",
        '<script setup lang="ts">import { Card } from "bulk/x"; let own: typeof Card;</script><template lang="pug">card</template>',
      ),
      "Card",
    ));

  it("stops at a lost name, at its place", () => {
    assert.match(
      vue('\n<p :x="lost" /><Gone />', "", { $globals: [] }),
      /UNBOUND_NAME A.vue:3:8[^]*UNBOUND_NAME A.vue:3:17|UNBOUND_NAME A.vue:3:17[^]*UNBOUND_NAME A.vue:3:8/,
    );
    assert.equal(vue("<router-view :x='$t(a, own)' /><Transition />", "defineProps(['own'])", { $globals: [] }), "a");
  });

  it("stops where the template cannot be given its names", () => {
    assert.match(
      namesIn("A.vue", '<script>import "bulk/x"; export default {};</script><template><Card /></template>'),
      /only the imports of a <script setup>/,
    );
    assert.equal(
      namesIn(
        "A.vue",
        '<script>import "bulk/x"; export default { components: { Card }, data: () => ({ a: 1 }) };</script><template><Card :a /></template>',
      ),
      "Card",
    );
    assert.equal(
      namesIn(
        "A.vue",
        '<script>import "bulk/x"; export default { components: { "date-picker": a } };</script><template><DatePicker /></template>',
      ),
      "a",
    );
    assert.match(
      namesIn("A.vue", '<script setup>import "bulk/x";</script><template lang="pug">Card</template>'),
      /not HTML/,
    );
  });
});

describe("the names that a Svelte component uses", () => {
  for (const [markup, script, names] of [
    [
      "<Card.Body {a} x='{b} c' {...d} use:e={f} transition:g class:h style:i bind:y={j.x} />{@html k}",
      "",
      "a b d e f g h i j k Card",
    ],
    ["{#each a as { b = c }, d (b)}{@const e = f}{b}{d}{e}{:else}{g}{/each}", "", "a c f g"],
    ["{#await a}{b}{:then c}{c}{:catch d}{d}{/await}{#if e}{f}{:else if g}{h}{/if}", "", "a b e f g h"],
    ["{@render a(b)}{#snippet a(c: T)}{c}{/snippet}<Card let:item let:x={d}>{item}{d}</Card>", "", "b Card type T"],
    ["{a}{c}", "$: ({ a = b, [d]: c } = e);", "b d e"],
    ['<Card let:a let:b><p slot="x">{a}</p>{b}</Card><svelte:component this={Card} let:c x={c} />', "", "a c Card"],
    ['<svelte:options customElement={{ tag: "a-b", extend: a }} /><!--\n<style> -->{b}', "", "a b"],
    ["{$count}{a}<svelte:element this={c} />", "let own = $state($b); $: a = d;", "b c d count"],
  ]) {
    it(markup, () =>
      assert.equal(
        namesIn(
          "A.svelte",
          `<script lang="ts">import "bulk/x"; ${script}</script>${markup}\n<style lang="scss">$a: 1;</style>`,
        ),
        names,
      ),
    );
  }
});

describe("a Svelte module", () => {
  it("has runes, also with $globals", () =>
    assert.equal(
      namesIn("count.svelte.js", 'import "bulk/x"; export const all = $state([a]);', { $globals: [] }),
      "a",
    ));
});

describe("a Vue component whose props come from another file with bulk imports", () => {
  const config = (toggle) => ({ $globals: [], x: [["./kit.ts", ["Base", [toggle, "Toggle"], "label"]]] });
  const files = {
    ".bulkrc.json": config("Flag"),
    "kit.ts":
      'export interface Base { label?: string }\nexport type Flag = boolean;\nexport type Word = string;\nexport const label = "kit";',
    "props.ts": 'import "bulk/x";\nexport interface Props extends Base { on?: Toggle }',
    "Plain.vue":
      '<script setup lang="ts">import type { Props } from "./props"; defineProps<Props>();</script><template>{{ typeof on }}</template>',
    "Bulk.vue":
      '<script setup lang="ts">import "bulk/x"; import type { Props } from "./props"; defineProps<Props>();</script><template>{{ typeof on }} {{ label }}</template>',
    "main.ts": `import { createSSRApp } from "vue"; import { renderToString } from "vue/server-renderer";
      import Bulk from "./Bulk.vue"; import Plain from "./Plain.vue";
      export const render = async () => [await renderToString(createSSRApp(Bulk, { label: "own" })), await renderToString(createSSRApp(Plain))].join();`,
    "serve.js": `import { createServer } from "vite"; import vue from "@vitejs/plugin-vue"; import bulk from "babel-plugin-bulk-importer/unplugin";
      const server = await createServer({ plugins: [vue(), bulk.vite()], server: { middlewareMode: true, ws: false } });
      setInterval(async () => console.log("result:", await (await server.ssrLoadModule("/main.ts")).render()), 200);`,
  };

  it("has the props of its twin, also after a config edit", () => {
    const box = project(files);
    const shows = (text) =>
      eventually(
        () => box.log.includes(`result: ${text}\n`),
        () => box.log,
      );
    return box.whileRunning(["serve.js"], async () => {
      await shows("boolean own,boolean");
      box.write({ ".bulkrc.json": config("Word") });
      await shows("undefined own,undefined");
    });
  });
});

const APPS = {
  vue: {
    main: 'import { createApp } from "vue"; import App from "./App.vue"; createApp(App).mount("main");',
    app: (more) =>
      `<script setup lang="ts">\nimport "bulk/app";\nconst clicks = ref(0);\n</script>\n\n<template><button @click="clicks++"><my-card :label="greet(clicks)" />${more}</button></template>\n`,
    card: '<script setup lang="ts">\ndefineProps<{ label: string }>();\n</script>\n<template><b>{{ label }}</b></template>',
    tag: "{{ total + 1 }}",
    wrong: '<MyCard :label="total" />',
    store: 'import { ref } from "vue"; export const total = ref(6);',
    entries: [["vue", ["_"]]],
    checker: ["vue-tsc", "bin/vue-tsc.js"],
  },
  svelte: {
    main: 'import { mount } from "svelte"; import App from "./App.svelte"; mount(App, { target: document.querySelector("main")! });',
    app: (more) =>
      `<script lang="ts">\n  import "bulk/app";\n  let clicks = $state(0);\n</script>\n\n<button onclick={() => clicks++}><MyCard label={greet(clicks)} />${more}</button>\n`,
    card: '<script lang="ts">\n  let { label }: { label: string } = $props();\n</script>\n<b>{label}</b>',
    tag: "{$total + 1}",
    wrong: "<MyCard label={$total} />",
    store: 'import { writable } from "svelte/store"; export const total = writable(6);',
    entries: [],
    checker: ["svelte-check", "bin/svelte-check"],
  },
};

for (const [kind, { main, app, card, tag, wrong, store, entries, checker }] of Object.entries(APPS)) {
  describe(`a ${kind} app`, () => {
    const config = (greet) => ({
      $globals: [],
      app: [...entries, ["./src/ui/*", ["_"], { as: "{name:pascal}" }], ["./src/lib.ts", [[greet, "greet"], "total"]]],
    });
    const App = `src/App.${kind}`;
    const setUp = (files) => {
      const box = project(
        {
          "package.json": { type: "module", private: true, devDependencies: { [kind]: "*" } },
          ".bulkrc.json": config("hello"),
          "tsconfig.json": {
            compilerOptions: {
              strict: true,
              module: "esnext",
              moduleResolution: "bundler",
              target: "esnext",
              noEmit: true,
              skipLibCheck: true,
              verbatimModuleSyntax: true,
              allowImportingTsExtensions: true,
              types: [],
            },
            include: ["src"],
          },
          "vite.config.js": `import ${kind === "vue" ? 'plugin from "@vitejs/plugin-vue"' : '{ svelte as plugin } from "@sveltejs/vite-plugin-svelte"'};\nexport default { plugins: [plugin()] };`,
          "index.html": '<main></main><script type="module" src="/src/main.ts"></script>',
          "src/main.ts": main,
          "src/lib.ts": `${store}\nexport const hello = (n: number) => "hello " + n, bye = (n: number) => "bye " + n;`,
          [`src/ui/my-card.${kind}`]: card,
          [App]: app(""),
          ...files,
        },
        [checker[0]],
      );
      assert.equal(box.run("init", "--write").status, 0);
      return box;
    };

    it("runs and hot-reloads in a browser", () =>
      withPage(async (tab) => {
        const box = setUp();
        const shows = (text) =>
          eventually(
            async () => (await tab.textContent("main")) === text,
            () => `${text}\n${box.log}`,
          );
        await box.whileRunning(["node_modules/vite/bin/vite.js", "--host", "127.0.0.1", "--port", "0"], async () => {
          await tab.goto(
            await eventually(
              () => /Local: +(\S+)/.exec(box.log)?.[1],
              () => box.log,
            ),
          );
          await shows("hello 0");
          await tab.evaluate("window.isSamePage = true");
          box.write({ [App]: app(tag) });
          await shows("hello 07");
          box.write({ ".bulkrc.json": config("bye") });
          await shows("bye 07");
          await tab.click("button");
          await shows("bye 17");
          assert.ok(await tab.evaluate("window.isSamePage"), box.log);
        });
      }));

    it(`passes ${checker[0]}, which still catches a wrong prop`, () => {
      const box = setUp({ [App]: app(tag) });
      const check = () => box.node([join("node_modules", ...checker)]);
      assert.equal(check().status, 0, check().output);
      box.write({ [App]: app(wrong) });
      assert.match(check().output, /Type 'number' is not assignable to type 'string'/);
    });

    it("is checked, ejected and adopted, and builds the same", () => {
      const box = setUp({ [App]: app(tag) });
      const build = () => (
        assert.equal(box.node(["node_modules/vite/bin/vite.js", "build"]).status, 0),
        box.read("dist/index.html")
      );
      const built = build();
      box.write({ ".gitignore": "dist" });
      assert.deepEqual(box.findings(), []);
      box.run("eject", "--write");
      assert.match(box.read(App), /import MyCard from ".\/ui\/my-card/);
      assert.equal(build(), built);
      box.run("adopt", "--write", App);
      assert.equal(box.read(App), app(tag));
      box.write({ [App]: app(tag).replace('import "bulk/app";', "") });
      assert.ok(box.findings().includes(`${App} BULK_MISSING_IMPORT error`));
    });
  });
}

describe("the published resolvers", () => {
  const PEERS = [
    "unplugin-auto-import",
    "unplugin-vue-components",
    "unplugin-icons",
    "@vant/auto-import-resolver",
    "element-plus",
    "vant",
    "@iconify-json/mdi",
  ];

  it("work in synchronous Babel", () => {
    const box = project(snippets("docs/config.md", "bulk.config.mjs"), PEERS);
    assert.deepEqual(box.sourcesOf('import "bulk/ui"; ElButton(VanButton, showToast, IMdiHome, vLoading, Image);'), [
      "element-plus/es",
      ...["base", "button", "loading"].map((name) => `element-plus/es/components/${name}/style/css`),
      "vant/es",
      "vant/es/button/style/index",
      "vant/es/toast/style/index",
      "~icons/mdi/home",
    ]);
  });

  it("move with a project that leaves the peers, whose bundle keeps its modules", () => {
    const box = project(
      {
        "package.json": { type: "module", private: true },
        "vite.config.js": `import vue from "@vitejs/plugin-vue";
import AutoImport from "unplugin-auto-import/vite";
import Icons from "unplugin-icons/vite";
import IconsResolver from "unplugin-icons/resolver";
import { ElementPlusResolver } from "unplugin-vue-components/resolvers";
import Components from "unplugin-vue-components/vite";

export default {
  plugins: [
    vue(),
    AutoImport({ imports: ["vue"], dirs: ["src/use"], dts: true, vueTemplate: true, resolvers: [ElementPlusResolver()] }),
    Components({ dts: true, resolvers: [ElementPlusResolver(), IconsResolver()] }),
    Icons({ compiler: "vue3" }),
    { name: "list", generateBundle() { console.log([...this.getModuleIds()].filter((id) => !id.includes("?") && !id.includes("\\0")).sort().join("\\n")); } },
  ],
};
`,
        "index.html": '<script type="module" src="/src/main.js"></script>',
        "src/main.js": 'import App from "./App.vue";\ncreateApp(App).mount("body");\nElMessage("a");',
        "src/plain.js": "export default 1;",
        "src/use/twice.js": "export const useTwice = (n) => computed(() => n * 2), shout = (text) => text + '!';",
        "src/App.vue":
          '<script setup>\nconst n = useTwice(1)\n</script>\n<template><el-button v-loading="n">{{ shout("a") }}</el-button><Bare /><Old /><Setup /></template>',
        "src/components/Bare.vue": "<template><i-mdi-home /></template>",
        "src/components/Old.vue":
          "<script>\nexport default { data: () => ({ text: 1 }) };\n</script>\n<template><ElInput v-model='text' /></template>",
        "src/components/Setup.vue":
          "<script>\nconst text = 0\nexport default defineComponent({\n  setup: () => ({ text: 1 }),\n})\n</script>\n<template><Bare v-loading='text' /></template>",
        "src/components/Unused.vue": "<template>a</template>",
      },
      PEERS,
    );
    const modules = () => {
      const { status, stdout, output } = box.node(["node_modules/vite/bin/vite.js", "build", "--logLevel", "error"]);
      assert.equal(status, 0, output);
      return stdout.split("\n");
    };
    const before = modules();
    box.write({ dist: null });
    assert.ok(before.some((id) => id.endsWith("el-loading.css")) && before.some((id) => id.includes("mdi/home")));
    const move = () => box.run("adopt", "--from", "auto-imports.d.ts", "--write");
    const components = box.read("components.d.ts");
    box.write({ "components.d.ts": null });
    assert.match(move().output, /has unplugin-vue-components, but its declarations are not found/);
    box.write({
      "components.d.ts": components,
      "src/a.vue": '<script>export default {};resolveComponent("Bare")</script><template>{{ shout }}</template>',
    });
    assert.match(move().output, /Nothing was changed[^]*Return shout from[^]*Write Bare in place/);
    const { status, output } = (box.write({ "src/a.vue": null }), move());
    assert.equal(status, 0, output);
    assert.match(
      box.read("src/components/Setup.vue"),
      /^<script>\nimport "bulk\/auto"\n[^]*\(\{\n {2}components: { Bare },\n {2}directives: { loading: vLoading },\n {2}setup/,
    );
    assert.match(output, /Gave 6 files/);
    assert.doesNotMatch(box.read("vite.config.js"), /AutoImport|Components|Resolver/);
    assert.deepEqual(box.findings(), []);
    assert.deepEqual(modules(), before);
  });
});
