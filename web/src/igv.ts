import igv from "igv/dist/igv.esm.js";

// A bundle of its own, since it is twenty times the viewer and only a place needs it.
Object.assign(window, { igv });
