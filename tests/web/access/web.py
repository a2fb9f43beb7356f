ROUTES = {
    "GET /healthz": "stranger",
    "GET /readyz": "stranger",
    "GET /docs": "stranger",
    "GET /openapi.json": "stranger",
    "HEAD /openapi.json": "stranger",
}
