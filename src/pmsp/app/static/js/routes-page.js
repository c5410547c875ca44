// Shows the OpenAPI description, with the token filled in so that each route can be tried.

const token = new URLSearchParams(location.search).get("token") ?? "";
const answer = await fetch("/api/openapi.json", { headers: { Authorization: `Bearer ${token}` } });
const page = SwaggerUIBundle({
  spec: await answer.json(),
  dom_id: "#routes",
  validatorUrl: null,
  onComplete: () => page.preauthorizeApiKey("token", token),
});

export {};
