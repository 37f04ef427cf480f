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
        if (Elements.ReadEdges(table, options, reading) is not var (arcs, from, to))
            return null;
        var (origin, destination) = (options.From!.Trim(), options.To!.Trim());
        var first = arcs.Sheet.Grid.FirstThroughNode;
        if (first > 1)
            reading.Notice(
                $"{table.Name}: the vertices below {first} are zones, where a route may start or end but not pass."
            );

        // Each arc meets a copy of its own of such a zone, which leads nowhere.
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
                    reading.Add(
                        $"{table.Name}: {fault.Message}{Faults.Suggestion(fault.Field == "origin" ? origin : destination, arcs.Ids.Select(from).Concat(arcs.Ids.Select(to)))}"
                    );
            }
        );
        string Stops(Solution<string> route)
        {
            var at = origin;
            return string.Join(" > ", route.Select(arc => at = from(arc) == at ? to(arc) : from(arc)).Prepend(origin));
        }
        return
            Parts.Of(
                family,
                Values.Read(arcs, options, reading, times: true),
                new("route")
                {
                    Describe = Stops,
                    Columns = ["from", "to"],
                    Details = (id, _) => [from(id), to(id)],
                },
                minimize: true
            )
                is { } parts
            ? parts with
            {
                Elements = arcs,
            }
            : null;
    }
}
