namespace IndexLedger.Tests.Survival;

/// <summary>How long a fault run is, and its seed. It is short unless the environment says otherwise.</summary>
internal static class RunSize
{
    private const int ShortKills = 10;

    public static int Kills => Read("SURVIVAL_KILLS") ?? ShortKills;
    public static int Seed => Read("SURVIVAL_SEED") ?? 1;
    public static bool IsLong => Kills > ShortKills;

    private static int? Read(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : null;
}
