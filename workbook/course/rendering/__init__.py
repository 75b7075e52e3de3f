"""Shows Markdown, mathematics and outputs as HTML that runs nothing and loads nothing."""
