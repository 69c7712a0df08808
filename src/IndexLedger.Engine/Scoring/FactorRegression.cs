using MathNet.Numerics.LinearAlgebra;

namespace IndexLedger.Engine.Scoring;

/// <summary>What a factor model knows of one security at a close.</summary>
/// <param name="Sector">Its number, from 0.</param>
/// <param name="Styles">Standardised across securities.</param>
internal sealed record Exposure(double Cap, int Sector, double[] Styles);

/// <summary>One day's cross-sectional regression of returns on the previous close's exposures, weighted by the square root of cap.</summary>
internal static class FactorRegression
{
    /// <returns>The market's return, each sector's, then each style's. Sector returns sum to zero by cap; an absent factor's is NaN.</returns>
    public static double[] Estimate(
        IReadOnlyList<(Exposure Exposure, double Return)> observations,
        int sectors,
        int styles
    )
    {
        // The market is the sum of the sector dummies, so it is left out and recovered as their cap-weighted mean.
        int size = sectors + styles;
        var normal = new double[size, size];
        var moments = new double[size];
        var sectorCaps = new double[sectors];
        double totalWeight = observations.Sum(observation => Math.Sqrt(observation.Exposure.Cap));
        foreach (var ((cap, sector, loadings), change) in observations)
        {
            double weight = Math.Sqrt(cap) / totalWeight;
            sectorCaps[sector] += cap;
            normal[sector, sector] += weight;
            moments[sector] += weight * change;
            for (int style = 0; style < styles; style++)
            {
                double weighted = weight * loadings[style];
                moments[sectors + style] += weighted * change;
                normal[sector, sectors + style] = normal[sectors + style, sector] += weighted;
                for (int other = 0; other < styles; other++)
                    normal[sectors + style, sectors + other] += weighted * loadings[other];
            }
        }

        // The pseudo-inverse copes with styles that move together exactly.
        var solved = Matrix<double>.Build.DenseOfArray(normal).PseudoInverse() * Vector<double>.Build.Dense(moments);
        double market = sectorCaps.Select((cap, sector) => cap * solved[sector]).Sum() / sectorCaps.Sum();
        return
        [
            market,
            .. solved.Select(
                (value, factor) =>
                    normal[factor, factor] == 0 ? double.NaN
                    : factor < sectors ? value - market
                    : value
            ),
        ];
    }
}
