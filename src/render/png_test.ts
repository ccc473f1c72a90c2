import assert from "node:assert/strict";
import { svgToPng } from "./png.ts";

const CLIP =
  '<defs><clipPath id="c"><rect x="10" y="10" width="20" height="20"/></clipPath></defs>';
const png = (body) =>
  svgToPng(
    `<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">${CLIP}${body}</svg>`,
    1,
  );

Deno.test("a path that leaves its clip on any side is cut, on its own or in a group", () => {
  const inside = png('<path class="a" d="M10,10H30V30H10Z"/>');
  const paths = [
    "M0,10H30V30H0Z",
    "M10,0H30V30H10Z",
    "M10,10H40V30H10Z",
    "M10,10L30,10L30,40L10,40Z",
  ];
  for (const d of [...paths, "M10,10H30V30H10Z", "M-5,10H30V30H-5Z"]) {
    assert.deepEqual(png(`<path d="${d}" clip-path="url(#c)"/>`), inside, d);
    assert.deepEqual(png(`<g clip-path="url(#c)"><path class="a" d="${d}"/></g>`), inside, d);
  }
});
