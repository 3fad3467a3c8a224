// Draws the page that the data asks for.

({ result: resultPage, comparison: comparisonPage, frontier: frontierPage, sweep: sweepPage })[data.kind]();
