import { findPlace, padded } from "./data/places";
import type { Study } from "./data/study";
import type { View, ViewState } from "./view";

/** What the panels share. */
export interface App {
  readonly study: Study;
  readonly view: ViewState;
}

/** The place that a view names, and the window in which it is shown. */
export async function locate({ study }: App, view: Pick<View, "region" | "window">) {
  const place = await findPlace(view.region || view.window, study);
  return { place, window: view.region ? padded(place, study) : place };
}
