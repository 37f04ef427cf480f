namespace Portfolio.Functional;

/// <summary>
/// One call of the line-up oracle: branch and bound, with the budget priced into the weights. At any price the greedy
/// base bounds every affordable line-up, and the price that makes this bound least is found first.
/// </summary>
internal sealed class LineupSearch
{
    private readonly Budget _budget;
    private readonly double[] _weights;
    private readonly double[] _priced;
    private readonly int[] _order;
    private readonly Matching _matching;
    private readonly int[] _chosen;
    private readonly int[] _locked;
    private double _price;
    private int[] _best;
    private double _bestWeight;
    private int _nodesLeft;

    public LineupSearch(
        TransversalMatroid matroid,
        Budget budget,
        double[] weights,
        int[] contenders,
        int[] cheapest,
        int[] locked
    )
    {
        (_budget, _weights, _order, _best) = (budget, weights, contenders, cheapest);
        (_priced, _matching, _chosen) = (new double[contenders.Length], matroid.Start(), new int[cheapest.Length]);
        (_bestWeight, _locked) = (cheapest.Total(weights), locked);
        _matching.Reset(locked, -1);
        locked.CopyTo(_chosen, 0);
        var (dear, cheap) = (Reprice(0), cheapest);
        // Newton's method on a convex, piecewise linear bound: try the price at which the two line-ups tie.
        for (var step = 0; step < 40 && !Affordable(dear); step++)
        {
            var price =
                (dear.Total(weights) - cheap.Total(weights)) / (dear.Total(budget.Costs) - cheap.Total(budget.Costs));
            if (Math.Abs(price - _price) <= 1e-9 * price)
                break;
            var found = Reprice(Math.Max(0, price));
            if (Affordable(found))
                cheap = found;
            else
                dear = found;
        }
    }

    // What the priced weights of the open slots leave out.
    private double Allowance =>
        _locked.Total(_weights) + (_price == 0 ? 0 : _price * (_budget.Limit - _locked.Total(_budget.Costs)));

    /// <summary>Every element's weight less the price of its cost.</summary>
    public double[] Priced(double[] weights) => [.. weights.Select((weight, e) => weight - _price * _budget.Costs[e])];

    public Answer Run(int nodes)
    {
        _nodesLeft = nodes;
        var ceiling = Allowance + Completion(0, _locked.Length);
        Branch(0, _locked.Length, Allowance, _locked.Total(_budget.Costs));
        return new(Sets.Sorted(_best), _nodesLeft > 0 ? _bestWeight : Math.Max(ceiling, _bestWeight));
    }

    private bool Affordable(int[] lineup) => lineup.Total(_budget.Costs) <= _budget.Room;

    private int[] Reprice(double price)
    {
        _price = price;
        for (var i = 0; i < _order.Length; i++)
            _priced[i] = price * _budget.Costs[_order[i]] - _weights[_order[i]];
        Array.Sort(_priced, _order);
        for (var i = 0; i < _order.Length; i++)
            _priced[i] = -_priced[i];
        Completion(0, _locked.Length);
        Offer();
        return [.. _chosen];
    }

    private void Offer()
    {
        if (_chosen.Total(_weights) > _bestWeight && Affordable(_chosen))
            (_best, _bestWeight) = ([.. _chosen], _chosen.Total(_weights));
    }

    // The priced weight that the greedy choice of the remaining elements adds, which it leaves in _chosen.
    private double Completion(int from, int filled)
    {
        var (total, size) = (0.0, filled);
        for (var i = from; i < _order.Length && size < _chosen.Length; i++)
        {
            if (!_matching.TryAdd(_order[i]))
                continue;
            _chosen[size++] = _order[i];
            total += _priced[i];
        }
        for (var i = filled; i < size; i++)
            _matching.Remove(_chosen[i]);
        return size == _chosen.Length ? total : double.NegativeInfinity;
    }

    private void Branch(int from, int filled, double priced, double spent)
    {
        if (filled == _chosen.Length)
        {
            Offer();
            return;
        }
        for (var i = from; i < _order.Length && _nodesLeft > 0; i++)
        {
            var e = _order[i];
            var bar = _bestWeight + 1e-14 * Math.Abs(_bestWeight) - priced;
            if (_priced[i] * (_chosen.Length - filled) <= bar)
                return;
            if (spent + _budget.Costs[e] > _budget.Room || !_matching.CanAdd(e))
                continue;
            _nodesLeft--;
            if (Completion(i, filled) <= bar)
                return;
            _matching.Add(_chosen[filled] = e);
            Branch(i + 1, filled + 1, priced + _priced[i], spent + _budget.Costs[e]);
            _matching.Remove(e);
        }
    }
}
