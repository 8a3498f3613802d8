import "./viewer/styles/base.css";
import "./viewer/styles/home.css";
import "./viewer/styles/lists.css";
import "./viewer/styles/panels.css";
import "./viewer/styles/layout.css";
import { startHome } from "./viewer/home";
import { startViewer } from "./viewer/start";
import { problem } from "./viewer/widgets";

const start = document.body.classList.contains("home") ? startHome : startViewer;
start().catch((error) => document.body.append(problem(error)));
