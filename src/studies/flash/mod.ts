// The flash study has no API of its own: `openStudy("flash", { set })` reaches all of its model.
export {};
