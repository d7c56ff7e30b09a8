pareto_pytest(deployment)
