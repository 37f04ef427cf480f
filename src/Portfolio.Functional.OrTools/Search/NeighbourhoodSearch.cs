namespace Portfolio.Functional.OrTools;

/// <summary>
/// One chain's proposals for a program. Guesses come from <see cref="Recombination"/>. Most calls hold all but a few integer variables
/// at the values of a good solution. Freeing those in which other good solutions differ is crossover (Rothberg, 2007), and freeing those
/// in which the relaxation differs is RINS (Danna, Rothberg and Le Pape, 2005). Such calls recombine the variables that are known and
/// whole ones bring in new ones, so each kind gets a fixed share of the work.
/// </summary>
internal sealed class NeighbourhoodSearch(ProgramSolver solver, Engine engine) : ISolverSearch
{
    // Once a round has brought nothing, the known variables have no more to give. A hard program gets no whole calls.
    private const double WholeShare = 0.35;
    private const double WholeShareIfStuck = 0.7;

    // A neighbourhood should take this share of a whole call's work, but no call takes much less than this least. It is given up
    // at a multiple of what it should take.
    private const double NearShare = 0.1;
    private const double LeastNearWork = 8e6;
    private const double NearAllowance = 4;

    // Its size grows after a quick call, and shrinks after a slow one.
    private const double Growth = 1.08;
    private const double FirstSize = 40;
    private const double LeastSize = 10;

    // The share of neighbourhoods that the linear relaxation guides too.
    private const double RelaxationShare = 0.5;

    // An integer variable whose relaxed value is further than this from the centre's differs from it.
    private const double Fraction = 1e-4;

    // The solutions that recombination offers for one response.
    private const int Recombined = 8;

    private readonly int[] _integers = Array.FindAll(Positions.UpTo(solver.Program.Columns.Length), j =>
        solver.Program.Columns[j].IsInteger
    );
    private readonly double _nearWork = Math.Max(LeastNearWork, NearShare * solver.Traits.CallCost);
    private Recombination? _recombination;
    private double _wholeShare;
    private double _size = FirstSize;
    private double _spent;
    private double _spentOnWhole;

    public void Begin(IReadOnlyList<Point> known, bool isStuck, Meter meter)
    {
        _wholeShare =
            solver.Traits.IsHard ? 0
            : isStuck ? WholeShareIfStuck
            : WholeShare;
        _recombination = engine.HasOnlyRows ? new(solver) : null;
        foreach (var solution in known)
            _recombination?.Add(solution, meter);
    }

    public IReadOnlyList<Point> Guess(Point entry, double[] weights, Meter meter) =>
        _recombination?.Around(entry, weights, Recombined, meter) ?? [];

    public IReadOnlyList<Point> Ask(Request request, IReadOnlyList<Point> guides, Seed seed, Meter meter)
    {
        var before = meter.Spent;
        var centre = request.Start?.Variables;
        var isWhole = centre is null || _size >= _integers.Length || _spentOnWhole < _wholeShare * _spent;
        var (reply, passed) = isWhole
            ? solver.Ask(request, solver.BriefWork, meter)
            : solver.Ask(request, NearAllowance * _nearWork, meter, call => Near(call, centre!, guides, seed, meter));

        var work = meter.Spent - before;
        _spent += work;
        _spentOnWhole += isWhole ? work : 0;
        if (!isWhole || _size >= _integers.Length)
            _size = Math.Clamp(
                work <= _nearWork ? _size * Growth : _size / Growth,
                LeastSize,
                Math.Max(LeastSize, _integers.Length)
            );

        Point[] answers = reply.Point is null ? [] : [reply.Point, .. passed];
        foreach (var answer in answers)
            _recombination?.Add(answer, meter);
        return answers;
    }

    // The call with all but a few integer variables held at the centre's values.
    private Call Near(Call call, double[] centre, IReadOnlyList<Point> guides, Seed seed, Meter meter)
    {
        var relaxed = seed.Uniform(-1) < RelaxationShare ? engine.Relax(call) : null;
        meter.Charge(relaxed?.Work ?? 0);

        IEnumerable<int> Differing(double[]? guide) =>
            guide is null
                ? []
                : _integers.Where(j => Math.Abs(guide[j] - centre[j]) > Fraction).OrderBy(j => seed.Uniform(j));
        var ranked = guides.Select(guide => guide.Variables).Prepend(relaxed?.Values).SelectMany(Differing);

        // A variable's reduced cost is what changing it costs the relaxation. Noise varies the choice from call to call.
        var noise = seed.Split(-1);
        var others = _integers.OrderBy(j => Math.Abs(relaxed?.ReducedCosts?[j] ?? 1) * noise.Uniform(j));
        var freed = ranked.Concat(others).Distinct().Take((int)_size).ToHashSet();

        // Where the centre breaks the request's own locks, the variable has to move.
        double[] lower = [.. call.Lower];
        double[] upper = [.. call.Upper];
        foreach (var j in _integers.Where(j => !freed.Contains(j) && lower[j] <= centre[j] && centre[j] <= upper[j]))
            lower[j] = upper[j] = centre[j];
        return call with { Lower = lower, Upper = upper };
    }
}
