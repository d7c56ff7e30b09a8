pareto_pytest(server)
