ROUTES = {
    "GET /metrics": "admin",
    "GET /api/v1/status": "admin",
    "GET /admin/status": "admin",
    "GET /admin/accounts/{user_id}": "admin",
    "GET /api/v1/users/{user_id}/export": "admin",
    "DELETE /api/v1/users/{user_id}": "admin",
}
