package label

// Percentage heads a share of something else.
var Percentage = topic(`percent percentage pct prozent porcentaje pourcentage`)
