import "./viewer/styles/base.css";
import "./viewer/styles/home.css";
import "./viewer/styles/lists.css";
import "./viewer/styles/detail.css";
import "./viewer/styles/layout.css";
import { startHome } from "./viewer/home";
import { startViewer } from "./viewer/start";
import { problem } from "./viewer/widgets";

// One bundle for both pages, since igv.js is nearly all of it.
const start = document.body.classList.contains("home") ? startHome : startViewer;
start().catch((error) => document.body.append(problem(error)));
