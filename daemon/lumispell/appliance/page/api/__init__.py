"""The page's routes, one topic a module. Each has `add_routes(routes)`, and is found by itself."""
