import { fontFiles } from "../deps/fonts.ts";
import { Resvg } from "../deps/resvg.ts";

const CLIP =
  /<clipPath [^>]*id="([^"]*)"[^>]*><rect (?:x="([\d.]+)" y="([\d.]+)" )?width="([\d.]+)" height="([\d.]+)"/g;
/** The clip of a path of straight lines: on itself, or on a group that holds nothing else. */
const CLIPPED =
  /(?<= d="([MLHVZ\d.,]*)") clip-path="url\(#([^)]*)\)"| clip-path="url\(#([^)]*)\)"(?=><path [^>]* d="([MLHVZ\d.,]*)"[^>]*\/><\/g>)/g;

/** Frees the paths that lie within their clip, since each clip costs a layer of the picture's size. */
function withFewerClips(svg: string): string {
  const clips = new Map(
    svg.matchAll(CLIP).map(([, id, ...box]) => [id, box.map((n) => +(n ?? 0))]),
  );
  return svg.replace(
    CLIPPED,
    (clip, own?: string, id?: string, ofGroup?: string, held?: string) => {
      const [x, y, width, height] = clips.get((id ?? ofGroup)!) ?? [];
      const within = (own ?? held)!.matchAll(/([MLH,V])([\d.]+)/g).every(([, mark, text]) =>
        ",V".includes(mark) ? +text >= y && +text <= y + height : +text >= x && +text <= x + width
      );
      return within ? "" : clip;
    },
  );
}

/** Rasterises an SVG, with the bundled fonts only. A drawing paints its own background. */
export function svgToPng(svg: string, zoom: number): Uint8Array {
  const renderer = new Resvg(withFewerClips(svg), {
    fitTo: { mode: "zoom", value: zoom },
    font: { fontBuffers: fontFiles(), defaultFontFamily: "Arimo" },
  });
  const image = renderer.render();
  try {
    return image.asPng();
  } finally {
    image.free();
    renderer.free();
  }
}
