namespace Portfolio.Functional;

/// <summary>Which columns a place may take, given every place's column. It is how rules on the portfolio reach a table.</summary>
internal delegate Func<int, bool> TableRules(int place, int[] chosen, Meter meter);

/// <summary>
/// Takes swaps that gain on a <see cref="TableState"/>, until there are none. A place is looked at again only after its rows
/// have changed, so the descent after a small change stays small. Every swap is remembered until it is kept or undone.
/// </summary>
internal sealed class TableDescent
{
    private readonly TableState _state;
    private readonly TableRules? _rules;
    private readonly Queue<int> _waiting = [];
    private readonly bool[] _isWaiting;
    private readonly Stack<(int Place, int Column)> _undo = [];

    public TableDescent(TableState state, TableRules? rules = null)
    {
        _state = state;
        _rules = rules;
        _isWaiting = new bool[state.Places];
        state.PlaceChanged = Revisit;
    }

    /// <summary>Which columns a place may take now, or null if it may take any.</summary>
    public Func<int, bool>? Allowed(int place) => _rules?.Invoke(place, _state.Chosen(), _state.Meter);

    /// <summary>Descends until no swap at all gains, or the work runs out.</summary>
    public void Complete()
    {
        do
        {
            Keep();
            for (var place = 0; place < _state.Places; place++)
                Revisit(place);
            Run([]);
        } while (_undo.Count > 0 && _state.Meter.HasWork);
        Keep();
    }

    /// <summary>Descends from the places that have changed, and leaves these others as they are.</summary>
    public void Run(ReadOnlySpan<int> frozen)
    {
        // A column that adds much may take the place of any that is little missed, however far apart their rows are.
        Revisit(_state.LeastMissed());
        while (_waiting.TryDequeue(out var place))
        {
            _isWaiting[place] = false;
            if (frozen.Contains(place) || !_state.Meter.HasWork)
                continue;
            if (_state.BestColumn(place, Allowed(place)) is not { } column)
                continue;
            Swap(place, column);
            Revisit(_state.LeastMissed());
        }
    }

    public void Revisit(int place)
    {
        if (_isWaiting[place])
            return;
        _isWaiting[place] = true;
        _waiting.Enqueue(place);
    }

    public void Swap(int place, int column)
    {
        _undo.Push((place, _state[place]));
        _state.Swap(place, column);
    }

    public void Keep() => _undo.Clear();

    /// <summary>Goes back to the last portfolio that was kept.</summary>
    public void Undo()
    {
        _state.PlaceChanged = null;
        while (_undo.TryPop(out var swap))
            _state.Swap(swap.Place, swap.Column);
        _state.PlaceChanged = Revisit;
    }
}
