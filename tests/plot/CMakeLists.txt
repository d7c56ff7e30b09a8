pareto_pytest(plot)
