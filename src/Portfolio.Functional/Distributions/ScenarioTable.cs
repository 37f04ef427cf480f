using System.Runtime.CompilerServices;
using LanguageExt;

namespace Portfolio.Functional;

/// <summary>Checks a caller's scenarios as they arrive, so that a large table is never held twice.</summary>
internal sealed class ScenarioTable<T>
    where T : notnull
{
    private readonly Checks _checks = new();
    private readonly Ground<T> _ground;
    private readonly ScenarioRows _rows;
    private readonly int[] _lastRow;

    public ScenarioTable(IEnumerable<T> elements)
    {
        _ground = _checks.Ground(elements);
        (_rows, _lastRow) = (new(_ground.Count), new int[_ground.Count]);
    }

    public bool HasRoom => _checks.Within(Math.Max(_rows.Cells, _rows.Count), Limits.Cells, "values in the scenarios");

    [MethodImpl(Lanes.Hot)]
    public void AddWide(IEnumerable<double> row)
    {
        var values = row as double[] ?? [.. row];
        for (var e = 0; e < Math.Min(values.Length, _ground.Count); e++)
            if (!Checks.IsOrdinary(values[e]))
                Refuse(e, values[e]);
        if (values.Length != _ground.Count)
            Fault($"has {values.Length} values for {_ground.Count} elements");
        Array.Resize(ref values, _ground.Count);
        _rows.Add(values);
    }

    public void AddSparse(IEnumerable<(T Element, double Value)> row)
    {
        foreach (var (element, value) in row)
        {
            var e = _ground.IndexOf(element);
            if (e < 0)
                Fault($"names {Checks.Name(element)}, which is not one of the elements");
            else if (_lastRow[e] > _rows.Count)
                Fault($"names {_ground.Name(e)} twice");
            else
                Put(e, value);
        }
        _rows.EndRow();
    }

    public Either<Failure, Distribution<T>> Finish(IEnumerable<double>? weights)
    {
        double[] given = [.. weights ?? Enumerable.Repeat(1.0, _rows.Count)];
        return _checks
            .Require(_rows.Count > 0, "There are no scenarios.")
            .Weights(given, _rows.Count)
            .Then(() => new Distribution<T>(_ground, _rows.Weighted(given)));
    }

    private void Put(int e, double value)
    {
        _lastRow[e] = _rows.Count + 1;
        if (Checks.IsOrdinary(value))
            _rows.Put(e, value);
        else
            Refuse(e, value);
    }

    private void Refuse(int e, double value) =>
        Fault($"gives {_ground.Name(e)} the value {Checks.Format(value)}, where a number no larger than 1e15 belongs");

    private void Fault(string what) => _checks.Add($"Scenario {_rows.Count + 1} {what}.", "scenario", _rows.Count);
}
