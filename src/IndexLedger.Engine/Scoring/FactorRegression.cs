using MathNet.Numerics.LinearAlgebra;

namespace IndexLedger.Engine.Scoring;

/// <summary>What a factor model knows of one security at a close.</summary>
/// <param name="Sector">Its number, from 0.</param>
/// <param name="Styles">Standardised across securities.</param>
internal sealed record Exposure(double Cap, int Sector, double[] Styles);

/// <summary>A day's return, with the exposure at the close before.</summary>
internal readonly record struct Observation(Exposure Exposure, double Return);

/// <summary>One day's cross-sectional regression of returns on exposures, weighted by the square root of cap.</summary>
internal static class FactorRegression
{
    /// <returns>
    /// The market's return, each sector's, then each style's. Sector returns sum to zero by cap; an absent factor's is
    /// NaN.
    /// </returns>
    public static double[] Estimate(IReadOnlyList<Observation> observations, int sectors, int styles)
    {
        // The market is the sum of the sector dummies, so it is left out and recovered as their cap-weighted mean.
        int factors = sectors + styles;
        var normalMatrix = new double[factors, factors];
        var moments = new double[factors];
        var sectorCaps = new double[sectors];
        double totalWeight = observations.Sum(observation => Math.Sqrt(observation.Exposure.Cap));
        foreach (var (exposure, dailyReturn) in observations)
        {
            var (cap, sector, loadings) = exposure;
            double weight = Math.Sqrt(cap) / totalWeight;
            sectorCaps[sector] += cap;
            normalMatrix[sector, sector] += weight;
            moments[sector] += weight * dailyReturn;
            for (int style = 0; style < styles; style++)
            {
                int factor = sectors + style;
                double weightedLoading = weight * loadings[style];
                moments[factor] += weightedLoading * dailyReturn;
                normalMatrix[factor, sector] += weightedLoading;
                normalMatrix[sector, factor] += weightedLoading;
                for (int other = 0; other < styles; other++)
                    normalMatrix[factor, sectors + other] += weightedLoading * loadings[other];
            }
        }

        // The pseudo-inverse copes with styles that move together exactly.
        var inverse = Matrix<double>.Build.DenseOfArray(normalMatrix).PseudoInverse();
        var coefficients = inverse * Vector<double>.Build.Dense(moments);
        double marketReturn = sectorCaps.Select((cap, sector) => cap * coefficients[sector]).Sum() / sectorCaps.Sum();
        return [marketReturn, .. Enumerable.Range(0, factors).Select(ReturnOf)];

        double ReturnOf(int factor)
        {
            if (normalMatrix[factor, factor] == 0)
                return double.NaN;
            return factor < sectors ? coefficients[factor] - marketReturn : coefficients[factor];
        }
    }
}
