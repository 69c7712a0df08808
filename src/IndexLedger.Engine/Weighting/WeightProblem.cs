namespace IndexLedger.Engine.Weighting;

/// <summary>A division of the securities into groups, each with the same cap.</summary>
/// <param name="GroupOf">For each security, its group's number from 0.</param>
internal sealed record Partition(int[] GroupOf, double Cap)
{
    public int Count { get; } = GroupOf.Max() + 1;

    /// <summary>One group that holds everyone and limits nobody.</summary>
    public static Partition None(int securities) => new(new int[securities], double.PositiveInfinity);
}

/// <summary>Weights that add up to 1, each within its bounds, under the caps of two partitions that may cross.</summary>
internal sealed record WeightProblem(double[] Raw, double[] Lower, double[] Upper, Partition First, Partition Second)
{
    private const double Slack = 1e-13;

    /// <summary>
    /// Above the floors, weight flows from a source through the first partition's groups, the securities and the second's groups
    /// to a sink. Weights exist exactly where all that is left to share can flow.
    /// </summary>
    public bool IsFeasible()
    {
        int sink = First.Count + Second.Count + 1;
        var room = new double[sink + 1, sink + 1];
        for (int group = 0; group < First.Count; group++)
            room[0, 1 + group] = Math.Min(First.Cap, 1);
        for (int group = 0; group < Second.Count; group++)
            room[1 + First.Count + group, sink] = Math.Min(Second.Cap, 1);
        for (int at = 0; at < Raw.Length; at++)
        {
            int from = 1 + First.GroupOf[at],
                to = 1 + First.Count + Second.GroupOf[at];
            room[from, to] += Math.Min(Upper[at], 1) - Lower[at];
            if ((room[0, from] -= Lower[at]) < -Slack || (room[to, sink] -= Lower[at]) < -Slack)
                return false;
        }

        double left = 1 - Lower.Sum();
        if (left < -Slack)
            return false;
        while (left > Slack && ShortestPath(room, sink) is { } cameFrom)
        {
            double flow = left;
            for (int node = sink; node != 0; node = cameFrom[node])
                flow = Math.Min(flow, room[cameFrom[node], node]);
            for (int node = sink; node != 0; node = cameFrom[node])
            {
                room[cameFrom[node], node] -= flow;
                room[node, cameFrom[node]] += flow;
            }
            left -= flow;
        }
        return left <= Slack;
    }

    private static int[]? ShortestPath(double[,] room, int sink)
    {
        var cameFrom = new int[sink + 1];
        Array.Fill(cameFrom, -1);
        Queue<int> reached = new([0]);
        while (reached.TryDequeue(out int node))
        {
            for (int next = 1; next <= sink; next++)
            {
                if (cameFrom[next] >= 0 || room[node, next] <= 0)
                    continue;
                cameFrom[next] = node;
                if (next == sink)
                    return cameFrom;
                reached.Enqueue(next);
            }
        }
        return null;
    }
}
