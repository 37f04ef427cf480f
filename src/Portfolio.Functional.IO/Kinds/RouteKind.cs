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
        )
        {
            Refuses = [OptionTable.Maximize.Flag, OptionTable.Skew.Flag],
        };

    private static Parts? Load(Table table, ProblemOptions options, Reading reading)
    {
        if (
            Elements.ReadEdges(Roads.BothWays(table, options, reading), options, reading, areRoads: true)
            is not
            ({ } arcs, { } from, { } to)
        )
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

        (string, string) Ends(string arc) =>
            options.Undirected && string.CompareOrdinal(from(arc), to(arc)) > 0
                ? (to(arc), from(arc))
                : (from(arc), to(arc));
        var arcsBetween = new Lazy<ILookup<(string, string), string>>(() => arcs.Ids.ToLookup(Ends));
        string Stops(Solution<string> route)
        {
            List<string> stops = [origin];
            var reached = origin;
            foreach (var arc in route)
            {
                // An undirected arc may be taken from either end. Parallel arcs are told apart by their ids.
                reached = from(arc) == reached ? to(arc) : from(arc);
                stops.Add(arcsBetween.Value[Ends(arc)].Count() > 1 ? $"{reached} (by {arc})" : reached);
            }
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
