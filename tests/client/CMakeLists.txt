pareto_pytest(client)
