// Shows the OpenAPI description, with the token filled in so that each route can be tried.

import { get, token } from "./core/api.js";

const page = SwaggerUIBundle({
  spec: await get("/openapi.json"),
  dom_id: "#routes",
  validatorUrl: null,
  onComplete: () => page.preauthorizeApiKey("token", token()),
});
