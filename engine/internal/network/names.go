package network

import (
	"github.com/greyhaul/greyhaul/engine/internal/words"
	"github.com/greyhaul/greyhaul/engine/model"
)

// Name returns what readers of the problem call the lane or the place.
func (o Origin) Name(p *model.Problem) string {
	switch i := int(o.Index); o.Kind {
	case Source, Outlet, Purchase:
		return words.Source(p, i)
	case Destination:
		return words.Destination(p, i)
	case Hub:
		return words.Source(p, p.Hubs[i].Source)
	case Stock:
		return "the stock at " + p.StockName(i)
	case Opening:
		return "the opening stock at " + p.StockName(i)
	case Closing:
		return "the closing stock at " + p.StockName(i)
	case Limit:
		periods := max(len(p.Periods), 1)
		return words.Limit(p, i/periods, i%periods)
	case Discount:
		return p.Discounts[i].Title()
	default:
		return p.LaneName(i)
	}
}

// LimitOrigin returns the origin of one of a problem's limits in a period.
func LimitOrigin(p *model.Problem, limit, period int) Origin {
	return Origin{Limit, int32(limit*max(len(p.Periods), 1) + period)}
}

// Places returns the names of a lane's two ends, or of the one place.
func (o Origin) Places(p *model.Problem) []string {
	if o.Kind != Lane {
		return []string{o.Name(p)}
	}
	from, to := p.Lanes.Ends(int(o.Index))
	return []string{words.Source(p, from), words.Destination(p, to)}
}
