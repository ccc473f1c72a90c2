import assert from "node:assert/strict";
import { lineFigure } from "../figure/simple_figures.ts";
import { askPrefetcher, definePrefetcher } from "../storage/custom_prefetcher.ts";
import { sweep } from "../studies/sweep/sweep.ts";
import { warningsOf } from "../testing/warnings.ts";
import { defineAdmission } from "./admission/custom_admission.ts";
import { definePolicy } from "./custom_policy.ts";
import { simulateContentAware } from "./partition/simulate_content_aware.ts";
import { simulationTable } from "./simulation/present.ts";
import { simulate } from "./simulation/simulate.ts";
import { traceOf } from "./testing/traces.ts";

let rules = 0;
const told = (options) =>
  warningsOf(() =>
    simulate(traceOf("aabcab"), { policies: ["lru"], sizes: [2, 3], jobs: 1, ...options })
  );
const ofAdmission = (create) => told({ admissions: [defineAdmission(`A${rules++}`, create)] });
const ofPolicy = (hooks) =>
  told({
    policies: [definePolicy(`P${rules++}`, () => {
      const queue = [];
      return { onAdmit: ({ object }) => queue.push(object), evict: () => queue.shift(), ...hooks };
    })],
  });

Deno.test("a hook of the wrong shape, or under a wrong name, gets one warning", async () => {
  const seen = new Set();
  for (
    const [hooks, message] of [
      [{ admits: () => Math.random() / 2 + 0.1 }, /admits\(\) returned a value of type number/],
      [{ admits: () => "false" }, /of type string/],
      [{ admits: false }, /admits is false, not a function/],
      [{ admits: (n) => n < 5 }, /uses a request as a number/],
      [{ onHit: (id) => seen.delete(id) }, /whole request, not "id"/],
      [{ onHit: (_, size) => size > 0 }, /whole request, not "size"/],
      [{ onHit: (_, now) => now }, /only a request, so "now" is undefined/],
      [{ admits: (r) => r.object !== "a" }, /object is never "a"/],
      [{ admits: ({ type }) => type !== "Video" }, /type is never "Video"/],
      [{ onHit: async () => await 0 }, /onHit\(\) returned a promise/],
      [{ recordHit: ({ object }) => seen.add(object) }, /"recordHit" is no hook/],
      [{ refresh: (one) => seen.add(one.object) }, /"refresh" is no hook/],
      [{ shouldCache: (r) => r.size < 9 }, /"shouldCache" is no hook/],
      [{ moveToFront: (id) => seen.add(id) }, /"moveToFront" is no hook/],
      [{ onEvict: () => 0 }, /"onEvict" is no hook.*belong in "evict"/],
      [{ admission: "size:9" }, /"admission" is no part of a rule/],
      [
        { onHit: undefined, get: (r) => seen.has(r.object), admits: (r) => !new Map().get(r.size) },
        /"get" is no hook/,
      ],
      [{ filter: () => false }, /"filter" is no hook.*"admits"\?/],
    ]
  ) {
    const said = await ofPolicy(hooks);
    assert.match(said, message);
    assert.doesNotMatch(said, /\n(?!.*(stored nothing|"misc" for all))/);
  }
  assert.match(await ofAdmission(({ bytes }) => ({ admits: () => !bytes })), /is given a number/);
  assert.match(
    await ofAdmission((cache) => ({ admits: () => cache.bytes > 0 })),
    /is given a number/,
  );
  assert.match(
    await ofAdmission((_r) => ({ admits: (_r) => _r.type !== "video" })),
    /^[^\n]*"misc" for all of this trace$/,
  );
  assert.match(
    await ofAdmission((_, k) => ({ admits: ({ size }) => size <= k })),
    /"k" is undefined[^]*stored nothing/,
  );
  assert.match(
    await ofAdmission((most = 9) => ({ admits: (r) => r.size <= most })),
    /replaces "most = 9"/,
  );
  const record = ({ object }) => seen.add(object);
  assert.match(await ofAdmission(() => ({ record, admits: () => true })), /"record" is no hook/);
  const positional = definePrefetcher("D", (read) => read > 1e6 ? 8e6 : 1e6);
  const ask = () => askPrefetcher(positional, { readBytes: 0, maxBytes: 1e7, start: true });
  assert.match(await warningsOf(ask), /uses a chain as a number/);
});

Deno.test("sound rules pass in silence", async () => {
  const counts = new Map();
  for (
    const hooks of [
      { onHit: undefined, admits: ({ size }) => size & 1 },
      { onHit: (object) => counts.set(object.object, 1) },
      { onHit: ({ object: id, size }) => counts.set(id, size), countOf: (id) => counts.get(id) },
    ]
  ) assert.equal(await ofPolicy(hooks), "");
  const helped = () => {
    const ask = (one) => rule.fits(one);
    const rule = { admits: (one) => ask(one), fits: ({ size }) => size < 2 };
    return rule;
  };
  assert.equal(await ofAdmission(helped), "");
});

Deno.test("two caches may share a rule only if it remembers nothing", async () => {
  const seen = new Set(), counts = [];
  for (
    const [admits, warned] of [
      [({ object }) => seen.size === seen.add(object).size, true],
      [({ object }) => (counts[object] = (counts[object] ?? 0) + 1) > 1, true],
      [({ size, object }) => Math.log(size) <= 5 && seen.has(object), false],
      [(request) => {
        const { size } = request;
        return size !== 7;
      }, false],
    ]
  ) {
    const rule = { admits };
    assert.equal(/same object for two caches/.test(await ofAdmission(() => rule)), warned);
  }
});

Deno.test("state that is made outside create gets a warning, and a subclass none", async () => {
  const outer = new Set();
  const shared = () => ({ admits: ({ object }) => outer.has(object) || !outer.add(object) });
  assert.match(await ofAdmission(shared), /"outer" is made outside create/);
  const own = () => {
    const seen = new Set();
    return { admits: ({ object }) => seen.has(object) || !seen.add(object) };
  };
  assert.equal(await ofAdmission(own), "");
  class All {
    admits() {
      return true;
    }
  }
  class Small extends All {
    admits(request) {
      return request.object >= 0;
    }
  }
  assert.equal(await ofAdmission(() => new Small()), "");
});

Deno.test("a rule that takes the simulator's number for the trace's id is told so", async () => {
  const rows = [42, 7, 42, 7].map((object, time) => ({ time, object, size: 1 })),
    hot = new Set([42]);
  const ofRows = (create, trace = rows) =>
    warningsOf(() =>
      simulate(trace, { policies: ["lru"], sizes: [2], admissions: [defineAdmission("R", create)] })
    );
  const listed = () => ({ admits: ({ object }) => !hot.has(object) });
  for (const create of [listed, () => ({ admits: (r) => r.object !== 42 })]) {
    assert.match(await ofRows(create), /takes request.object for an id.*request.name/);
  }
  assert.equal(await ofRows(listed, traceOf("abab")), "");
  assert.equal(await ofRows(() => ({ admits: ({ name }) => hot.has(+name) })), "");
  assert.match(
    await ofRows(() => ({ admits: ({ name }) => !hot.has(name) })),
    /name, which is text/,
  );
  const counting = () => {
    const counts = [];
    return { admits: ({ object }) => (counts[object] = (counts[object] ?? 0) + 1) > 1 };
  };
  assert.equal(await ofRows(counting), "");
});

Deno.test("options that cannot take effect are warned of", async () => {
  assert.match(await told({ counting: { exact: true } }), /"counting" is for N-hit/);
  assert.equal(await told({ counting: { exact: true }, admissions: ["none", "nhit:1"] }), "");
  const unit = (create) => told({ ignoreSizes: true, admissions: [defineAdmission("U", create)] });
  assert.match(await unit(() => ({ admits: ({ size }) => size < 1e6 })), /every size is 1/);
  assert.match(await unit(() => ({ admits: (r) => r.size < 1e6 })), /every size is 1/);
  assert.equal(
    await unit((_, seen = new Set()) => ({ admits: (r) => seen.add(r.object).size > 0 })),
    "",
  );
  assert.match(
    await told({ counting: { exact: true, hashes: 2 }, admissions: ["nhit:1"] }),
    /no Bloom/,
  );
  const queue = definePolicy(
    "Q",
    (_, all = []) => ({ onAdmit: (r) => all.push(r.object), evict: () => all.shift() }),
  );
  assert.match(await told({ policies: [{ ...queue, admission: "size:9" }] }), /has "admission"/);
  assert.match(
    await told({ policies: [{ ...queue, admits: () => false }] }),
    /has "admits".*create/,
  );
  const results = await simulate(traceOf("abab"), { policies: ["lru"], sizes: [2] });
  assert.match(await warningsOf(() => simulationTable(results, { overTime: true })), /an interval/);
  const mixed = [
    ...results,
    ...await simulate(traceOf("abab"), { policies: ["lru"], sizes: [3], ignoreSizes: true }),
  ];
  assert.deepEqual(simulationTable(mixed).rows.map((row) => row[1]), ["2 B", "3 objects"]);
  assert.match(
    await warningsOf(() => lineFigure(mixed, { x: "size", y: "missRatio" })),
    /count objects/,
  );
  assert.match(
    await warningsOf(() => lineFigure({ x: [0, 1], y: [1, 2] }, { logX: true })),
    /"x" is 0 or less in 1/,
  );
  const rows = [1, 1, 1, 0].map((size, time) => ({ time, object: time, size }));
  const fixed = () => sweep(simulate, { trace: rows, options: { policies: ["lru"], sizes: [2] } });
  assert.match(await warningsOf(fixed), /leaves out the requests of 0 bytes/);
  const wrapped = () => sweep(() => ({ one: 1 }), { trace: traceOf("ab"), seeds: 3, options: {} });
  assert.match(await warningsOf(wrapped), /all seeds gave the same.*options: \({ seed }\)/);
  const second = () =>
    sweep(() => ({ one: 1 }), {
      trace: ({ k }, seed) => traceOf(`ab${k}${seed}`),
      over: { k: [1] },
    });
  for (const _ of [1, 2]) {
    assert.match(await warningsOf(second), /only a point.*"seed" is undefined/);
  }
  const swept = () =>
    sweep(() => ({ one: 1 }), { trace: (seed) => traceOf("ab".repeat(seed.seed)) });
  assert.match(await warningsOf(swept), /whole point, not "seed"/);
});

Deno.test("state that is kept outside create is named, and a tally that decides nothing is not", async () => {
  const counts = {}, table = new Uint32Array(9);
  let spent = 0, tally = 0;
  for (
    const [name, create] of Object.entries({
      counts: () => ({ admits: ({ object }) => (counts[object] = (counts[object] ?? 0) + 1) > 0 }),
      table: () => ({ admits: ({ object }) => ++table[object] > 0 }),
      spent: () => ({ admits: ({ size }) => (spent += size, spent < 1e9) }),
    })
  ) {
    assert.match(
      await ofAdmission(create),
      RegExp(`^[^\\n]*"${name}" is made outside create[^\\n]*$`),
    );
  }
  assert.equal(await ofAdmission(() => ({ admits: () => (tally++, true) })), "");
  assert.ok(tally > 0);
});

Deno.test("each rule is told of a field that it misreads", async () => {
  for (const _ of [1, 2]) {
    assert.match(await ofPolicy({ admits: (r) => !r.bytes }), /Policy "P\d+" reads "bytes"/);
  }
});

Deno.test("a content-aware cache also warns of a rule that compares types where there are none", async () => {
  const admissions = [defineAdmission("Typed", () => ({ admits: ({ type }) => type !== "video" }))];
  const said = await warningsOf(() =>
    simulateContentAware(traceOf("aabcab"), { policies: ["lru"], sizes: [200], admissions })
  );
  assert.match(said, /"misc" for all of this trace/);
});

Deno.test("shared state shows in a rule's answers, wherever it is kept", async () => {
  const filter = () => {
    const seen = new Set();
    return (id) => seen.size === seen.add(id).size;
  };
  const again = filter(), differs = /different answers to the same request \(number 1\)/;
  assert.match(await ofAdmission(() => ({ admits: ({ object }) => again(object) })), differs);
  let latest;
  const leaking = () => (latest = filter(), { admits: ({ object }) => latest(object) });
  assert.match(await ofAdmission(leaking), differs);
  const own = () => ((again) => ({ admits: ({ object }) => again(object) }))(filter());
  assert.equal(await ofAdmission(own), "");
  assert.equal(await ofAdmission((bytes) => ({ admits: ({ time }) => time >= bytes - 2 })), "");

  const seen = new Set();
  const swept = await warningsOf(() =>
    sweep(simulate, {
      trace: traceOf("aaa"),
      over: { n: [1, 2] },
      // deno-lint-ignore no-unused-vars
      options: ({ n }) => ({
        policies: ["lru"],
        sizes: [2],
        admissions: [defineAdmission("Twice", () => ({
          admits: ({ object }) => seen.has(object) || !seen.add(object),
        }))],
      }),
    })
  );
  assert.match(
    swept,
    /takes "n" from the point, and never uses it[^]*"seen" is made outside options/,
  );
});

Deno.test("amounts in another unit than was meant get a warning", async () => {
  const cases = [
    [{ policies: ["2q:out=50"] }, /50 times the cache.*out=0\.5$/],
    [{ sizes: [10, "1MB"] }, /is 10 bytes/],
    [{ ttl: 60_000 }, /nothing expired/],
    [
      { admissions: [defineAdmission("Cap", () => ({ admits: ({ size }) => !(size > "20KB") }))] },
      /"20KB"/,
    ],
    [{
      sample: "20%",
      admissions: [defineAdmission("Part", (bytes) => ({ admits: ({ size }) => size <= bytes }))],
    }, /capacity of a sample/],
  ];
  const rows = Array.from({ length: 500 }, (_, time) => ({ time, object: time % 50, size: 1 }));
  const said = (options) =>
    warningsOf(() => simulate(rows, { policies: ["lru"], sizes: [2000], jobs: 1, ...options }));
  for (const [options, message] of cases) assert.match(await said(options), message);
  assert.equal(await said({ policies: ["2q:out=2"], sizes: [2000, "1MB"], ttl: 100 }), "");
  const base = { onHit() {} };
  const slipped = definePolicy(
    "Slipped",
    () => ({ onAdmit() {}, evict: () => 0, onHit: base.onhit }),
  );
  assert.match(await said({ policies: [slipped] }), /onHit is base\.onhit, which is undefined/);
});

Deno.test("a hook that a subclass replaces is a hook, and a misspelt one is none though it is called", async () => {
  class Queue {
    queue = [];
    onAdmit({ object }) {
      this.queue.push(object);
    }
    evict() {
      return this.queue.shift();
    }
  }
  class Stack extends Queue {
    onAdmit({ object }) {
      this.queue.unshift(object);
    }
  }
  assert.equal(await told({ policies: [definePolicy("Stack", () => new Stack())] }), "");
  const { onAdmit } = Queue.prototype;
  const aliased = definePolicy("Aliased", () => Object.assign(new Queue(), { onhit: onAdmit }));
  assert.match(await told({ policies: [aliased] }), /"onhit" is no hook.*"onHit"\?/);
});

Deno.test("ids that numbers cannot hold get a warning", async () => {
  const rows = [0, 1].map((time) => ({ time, object: 2 ** 60 + time, size: 1 }));
  assert.match(await warningsOf(() => simulate(rows, { policies: ["lru"], sizes: [2] })), /2\^53/);
});
