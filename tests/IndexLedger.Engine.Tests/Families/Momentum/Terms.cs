namespace IndexLedger.Engine.Tests.Families.Momentum;

/// <summary>What the methodology asks of one index, written down apart from its YAML file.</summary>
/// <param name="Cap">On one security's weight.</param>
/// <param name="Sector">The cap on a sector's weight.</param>
/// <param name="Country">The cap on a country's weight.</param>
/// <param name="Advt">The least average daily value traded, in dollars.</param>
internal sealed record Terms(
    double Cap = 0.09,
    double? Sector = null,
    double? Country = null,
    bool IsGulf = false,
    bool IsChina = false,
    double? Advt = null
)
{
    public bool IsDefault => Sector is null;
}
