internal sealed record Basis(long Facts, long Rulebook, long Engine, long? Case = null);

internal sealed record Stamp(long Position, long Commit, DateTime RecordedAt, string Stream, string Type, string Actor)
{
    public Basis? Basis { get; init; }
}

internal sealed record Event(Stamp Stamp, string Hash, JsonElement Data = default, byte[]? Bytes = null)
{
    public string? Digest { get; init; }
    public bool IsWithheld => Digest is not null;
    public bool EndsTransaction => Stamp.Position == Stamp.Commit;
    public string Type => Stamp.Type;
    public string[] Path => Stamp.Stream.Split('/');
    public string? Index => Path is ["index" or "days" or "cases", var index, ..] ? index : null;
    public DateOnly Month => DateOnly.ParseExact(Path[2], "yyyy-MM", InvariantCulture);
    public DateOnly Date => Data.Get<DateOnly>("date");

    public string Where() =>
        $"position {Stamp.Position}{(Index is null ? "" : $", index {Index}")}"
        + (Data.Find("date") is { } date ? $", day {date}" : "");
}
