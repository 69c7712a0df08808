namespace IndexLedger.Tests.Survival;

/// <summary>How long a fault run is, and its seed. It is short unless the environment says otherwise.</summary>
internal static class RunSize
{
    private const int ShortKills = 8;
    private const int MostShortKills = 10;

    public static int Kills => Read("SURVIVAL_KILLS") ?? ShortKills;
    public static int Seed => Read("SURVIVAL_SEED") ?? 1;
    public static bool IsLong => Kills > MostShortKills;

    /// <summary>Another build than the one beside the tests, such as the installed tool, which starts sooner.</summary>
    public static string? Program =>
        Environment.GetEnvironmentVariable("SURVIVAL_PROGRAM") is { Length: > 0 } path ? path : null;

    private static int? Read(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text) : null;
}
