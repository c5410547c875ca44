// The routes' types, which `npm run types` makes from their OpenAPI description, and the packages' globals.

type Schemas = import("../../../../../build/routes.js").components["schemas"];

type BrokenRule = Schemas["BrokenRule"];
type Compared = Schemas["Compared"];
type Day = Schemas["Day"];
type Home = Schemas["Home"];
type ListPreview = Schemas["ListPreview"];
type PlanOverview = Schemas["PlanOverview"];
type PushReport = Schemas["PushReport"];
type Rules = Schemas["RuleValues-Output"];
type RunState = Schemas["RunState"];
type Scenario = Schemas["Scenario"];
type WorkOrder = Schemas["WorkOrder"];

type Child = Node | string | number | false | null | undefined | Child[];
type Query = Record<string, string | number | boolean | null | undefined>;

/** The site, with its list, and the scenario that a screen works on. */
type Opened = { list: ListPreview; scenario: Scenario };

/** A screen of a site. One that is no `step` of the first visit has no number, and may wait until `isOffered`. */
type SiteScreen = {
  label: string;
  step?: number;
  isOffered?: (opened: Opened) => boolean;
  draw: (opened: Opened) => Promise<Child> | Child;
};

type Trace = Partial<import("plotly.js").PlotData>;
type Layout = Partial<import("plotly.js").Layout>;

declare function SwaggerUIBundle(settings: object): { preauthorizeApiKey(name: string, value: string): void };
