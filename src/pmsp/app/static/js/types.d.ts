// The routes' types, which `npm run types` makes from their OpenAPI description, and the packages' globals.

type Schemas = import("../../../../../build/routes.js").components["schemas"];

type BrokenRule = Schemas["BrokenRule"];
type Compared = Schemas["Compared"];
type Day = Schemas["Day"];
type Home = Schemas["Home"];
type ListPreview = Schemas["ListPreview"];
type PlanOverview = Schemas["PlanOverview"];
type PushReport = Schemas["PushReport"];
type ReadingAnswers = Schemas["ReadingAnswers"];
type Rules = Schemas["RuleValues-Output"];
type RunState = Schemas["RunState"];
type Scenario = Schemas["Scenario"];
type WorkOrder = Schemas["WorkOrder"];

type Child = Node | string | number | false | null | undefined | Child[];
type Query = Record<string, string | number | boolean | null | undefined>;

/** The list and the scenario that a step works on. */
type Opened = { list: ListPreview; scenario: Scenario };

type Trace = Partial<import("plotly.js").PlotData>;
type Layout = Partial<import("plotly.js").Layout>;

declare function SwaggerUIBundle(settings: object): { preauthorizeApiKey(name: string, value: string): void };
