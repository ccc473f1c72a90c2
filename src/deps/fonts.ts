// Arimo and Cousine have the metrics of Arial and Courier New, so an SVG keeps its layout in a
// viewer that has only those. Importing a package's manifest makes Deno fetch the package.
import "npm:@expo-google-fonts/arimo@0.4.3/package.json" with { type: "json" };
import "npm:@expo-google-fonts/cousine@0.4.3/package.json" with { type: "json" };

const FILES = {
  regular: "npm:@expo-google-fonts/arimo@0.4.3/400Regular/Arimo_400Regular.ttf",
  bold: "npm:@expo-google-fonts/arimo@0.4.3/700Bold/Arimo_700Bold.ttf",
  mono: "npm:@expo-google-fonts/cousine@0.4.3/400Regular/Cousine_400Regular.ttf",
};

/** The faces that figures use. */
export type Face = keyof typeof FILES;

/** The TrueType file of a face. */
export function fontFile(face: Face): Uint8Array {
  return Deno.readFileSync(new URL(import.meta.resolve(FILES[face])));
}

/** The TrueType files of all faces. */
export function fontFiles(): Uint8Array[] {
  return (Object.keys(FILES) as Face[]).map(fontFile);
}
