namespace IndexLedger.Engine.Weighting;

/// <summary>A division of the securities into groups, each with the same cap.</summary>
/// <param name="GroupOf">For each security, its group's number from 0.</param>
internal sealed record Partition(int[] GroupOf, double Cap)
{
    public int Count { get; } = GroupOf.Max() + 1;

    /// <summary>One group that holds everyone and limits nobody.</summary>
    public static Partition None(int securities) => new(new int[securities], double.PositiveInfinity);
}

/// <summary>
/// Weights that add up to 1, each within its bounds, under the caps of two partitions that may cross.
/// </summary>
internal sealed record WeightProblem(double[] Raw, double[] Lower, double[] Upper, Partition First, Partition Second)
{
    private const double Slack = 1e-13;

    // The nodes are the source, the first partition's groups, the second's, and the sink.
    private const int Source = 0;

    private int Sink => First.Count + Second.Count + 1;

    /// <summary>
    /// Above the floors, weight flows from a source through the first partition's groups, the securities and the
    /// second's groups to a sink. Weights exist exactly where all that is left to share can flow.
    /// </summary>
    public bool IsFeasible()
    {
        double unplaced = 1 - Lower.Sum();
        if (unplaced < -Slack || CapacitiesAboveFloors() is not { } capacity)
            return false;
        while (unplaced > Slack && ShortestPath(capacity) is { } cameFrom)
        {
            double flow = unplaced;
            for (int node = Sink; node != Source; node = cameFrom[node])
                flow = Math.Min(flow, capacity[cameFrom[node], node]);
            for (int node = Sink; node != Source; node = cameFrom[node])
            {
                capacity[cameFrom[node], node] -= flow;
                capacity[node, cameFrom[node]] += flow;
            }
            unplaced -= flow;
        }
        return unplaced <= Slack;
    }

    /// <summary>From each node to each other; null where the floors alone overfill a group.</summary>
    private double[,]? CapacitiesAboveFloors()
    {
        var capacity = new double[Sink + 1, Sink + 1];
        for (int group = 0; group < First.Count; group++)
            capacity[Source, 1 + group] = Math.Min(First.Cap, 1);
        for (int group = 0; group < Second.Count; group++)
            capacity[1 + First.Count + group, Sink] = Math.Min(Second.Cap, 1);
        for (int security = 0; security < Raw.Length; security++)
        {
            int firstGroup = 1 + First.GroupOf[security];
            int secondGroup = 1 + First.Count + Second.GroupOf[security];
            capacity[firstGroup, secondGroup] += Math.Min(Upper[security], 1) - Lower[security];
            capacity[Source, firstGroup] -= Lower[security];
            capacity[secondGroup, Sink] -= Lower[security];
            if (capacity[Source, firstGroup] < -Slack || capacity[secondGroup, Sink] < -Slack)
                return null;
        }
        return capacity;
    }

    /// <returns>For each node on the way to the sink, the one before it; null where there is no way.</returns>
    private int[]? ShortestPath(double[,] capacity)
    {
        var cameFrom = new int[Sink + 1];
        Array.Fill(cameFrom, -1);
        Queue<int> reached = new([Source]);
        while (reached.TryDequeue(out int node))
        {
            for (int next = 1; next <= Sink; next++)
            {
                if (cameFrom[next] >= 0 || capacity[node, next] <= 0)
                    continue;
                cameFrom[next] = node;
                if (next == Sink)
                    return cameFrom;
                reached.Enqueue(next);
            }
        }
        return null;
    }
}
