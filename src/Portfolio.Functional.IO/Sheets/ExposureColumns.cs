namespace Portfolio.Functional.IO;

/// <summary>The columns <c>min exposure</c> and <c>max exposure</c>, in which a blank is no limit.</summary>
internal static class ExposureColumns
{
    public static (string, double, double?)[] Read(Elements elements, Reading reading)
    {
        var least = elements.Column("minexposure");
        var most = elements.Column("maxexposure");
        if (least is null && most is null)
            return [];
        double? Cell(ValueColumn? column, string id) => column is null || column.IsBlank(id) ? null : column.Number(id);
        var limits = elements
            .Ids.Select(id => (Id: id, Least: Cell(least, id), Most: Cell(most, id)))
            .Where(limit => (limit.Least ?? limit.Most) is not null)
            .ToArray();
        var scale = limits.Any(limit => limit.Least > 1 || limit.Most > 1) ? 100 : 1;
        if (scale > 1)
            reading.Notice("the limits on exposure are taken as percentages, since some are above 1.");
        foreach (var limit in limits)
        {
            if (limit.Least < 0 || (limit.Least ?? 0) > (limit.Most ?? scale) || limit.Most > scale)
                (most ?? least)!.Fault(
                    limit.Id,
                    "the limits on exposure must lie between 0 and 100%, the lesser first."
                );
        }
        return Array.ConvertAll(limits, limit => (limit.Id, (limit.Least ?? 0) / scale, limit.Most / scale));
    }
}
