using IndexLedger.Engine.Determinations;
using IndexLedger.Engine.Reviews;

namespace IndexLedger.Engine.Weighting;

/// <summary>Loosens constraints that cannot all hold, in steps of a tenth of their stated values.</summary>
internal static class Relaxation
{
    private const int MostSteps = 1 << 24;

    /// <summary>
    /// From the last constraint to the first, gives each the smallest loosening that is feasible with the earlier ones
    /// left out and the later ones as settled.
    /// </summary>
    /// <param name="isFeasible">Given a factor for each constraint; infinity leaves one out.</param>
    /// <returns>The factors, or null where no loosening helps.</returns>
    public static double[]? Settle(int count, Func<double[], bool> isFeasible)
    {
        double[] factors = [.. Enumerable.Repeat(1.0, count)];
        if (isFeasible(factors))
            return factors;
        Array.Fill(factors, double.PositiveInfinity);
        for (int at = count - 1; at >= 0; at--)
        {
            int tooFew = -1,
                enough = 0;
            while (!Works(enough))
            {
                if (enough > MostSteps)
                    return null;
                (tooFew, enough) = (enough, (2 * enough) + 1);
            }
            while (enough - tooFew > 1)
            {
                int middle = (tooFew + enough) / 2;
                if (Works(middle))
                    enough = middle;
                else
                    tooFew = middle;
            }
            factors[at] = Factor(enough);

            bool Works(int steps)
            {
                factors[at] = Factor(steps);
                return isFeasible(factors);
            }
        }
        return count > 0 ? factors : null;
    }

    /// <summary>As <see cref="Settle(int, Func{double[], bool})"/>, recording what was loosened.</summary>
    public static double[] Settle(Worksheet sheet, IReadOnlyList<string> limits, Func<double[], bool> isFeasible)
    {
        double[] factors = Settle(limits.Count, isFeasible)
            ?? throw new RefusalException(
                $"In the review of {sheet.Review.Implementation:R}, no weights for the {sheet.Remaining.Count} selected securities meet the constraints, "
                    + "however far the caps are loosened. Check the floor, and any value that a cap multiplies."
            );
        foreach (var (limit, factor) in limits.Zip(factors).Where(pair => pair.Second > 1))
        {
            string loosened = $"{limit} was loosened by {Words.Percent(factor - 1)} of its stated value";
            sheet.Constraints.Add(loosened);
            sheet.Notice(NoticeKind.ConstraintLoosened, $"{loosened}.");
        }
        return factors;
    }

    private static double Factor(int steps) => (10 + steps) / 10.0;
}
