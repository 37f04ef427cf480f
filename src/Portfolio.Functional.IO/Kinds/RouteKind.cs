namespace Portfolio.Functional.IO;

internal static class RouteKind
{
    public static Kind Kind { get; } =
        new(
            "route",
            "a simple path, minimised; columns from, to",
            "roads.csv --scenarios times.csv --from Home --to Work -k 2",
            [OptionTable.From, OptionTable.To],
            [OptionTable.Undirected, .. OptionTable.About(OptionTopic.Values)],
            Load
        );

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        if (Elements.ReadEdges(table, options, reading) is not ({ } arcs, { } from, { } to))
            return null;
        var origin = options.From!.Trim();
        var destination = options.To!.Trim();
        var first = arcs.Sheet.Grid.FirstThroughNode;
        if (first > 1)
            reading.Notice(
                $"{table.Name}: the vertices below {first} are zones, where a route may start or end but not pass."
            );

        // To keep routes from passing through a zone, each arc that touches it gets a private copy of it, which is a dead end.
        string Vertex(string arc, string end) =>
            first > 1 && end != origin && end != destination && NumberText.Read(end).ByPoint < first
                ? $"{end}\n{arc}"
                : end;

        var family = reading.Take(
            Family.Route(
                arcs.Ids,
                arc => Vertex(arc, from(arc)),
                arc => Vertex(arc, to(arc)),
                origin,
                destination,
                options.Undirected
            ),
            fault =>
            {
                if (fault.Field is not ("origin" or "destination") || origin == destination)
                    arcs.Sheet.Locate(fault);
                else
                {
                    var typed = fault.Field == "origin" ? origin : destination;
                    var places = arcs.Ids.Select(from).Concat(arcs.Ids.Select(to));
                    reading.Add($"{table.Name}: {fault.Message}{Faults.Suggestion(typed, places)}");
                }
            }
        );
        var values = Values.Read(arcs, options, reading, travelTimes: true);
        if (family is null || values is null)
            return null;

        string Stops(Solution<string> route)
        {
            // An undirected arc may be taken from either end.
            List<string> stops = [origin];
            foreach (var arc in route)
                stops.Add(from(arc) == stops[^1] ? to(arc) : from(arc));
            return string.Join(" > ", stops);
        }
        var wording = new Wording("route")
        {
            Describe = Stops,
            Columns = ["from", "to"],
            Details = (id, _) => [from(id), to(id)],
        };
        return new(family, values, wording, Minimize: true) { Elements = arcs };
    }
}
