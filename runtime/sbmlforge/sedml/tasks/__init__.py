"""Tasks: from the document to a plan, from the plan to outcomes, and from those to arrays."""
