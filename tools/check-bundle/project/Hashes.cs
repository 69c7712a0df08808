internal static class Hashes
{
    private static readonly string[] Bulky = (
        "fields_recorded ticks_recorded facts_recorded calendar_adopted check_values_recorded rows_set_aside "
        + "state_carried_forward level_published review_held pro_forma_set pro_forma_priced basket_reconstituted "
        + "error_absorbed live_levels_sent"
    ).Split(' ');

    public static string Sha256(ReadOnlySpan<byte> bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    public static string Of(Event e, string? previous)
    {
        var (stamp, basis) = (e.Stamp, e.Stamp.Basis);
        long ticks = (stamp.RecordedAt - DateTime.UnixEpoch).Ticks;
        object?[] head = [previous, stamp.Position, stamp.Commit, ticks, stamp.Stream, stamp.Type, stamp.Actor];
        object?[] parts = [.. head, basis?.Facts, basis?.Rulebook, basis?.Engine, basis?.Case, e.Digest ?? Digest(e)];
        return Sha256(Encoding.UTF8.GetBytes(string.Concat(parts.Select(part => S($"{part}")))));
    }

    private static string Digest(Event e) =>
        e.Type == "prices_recorded" ? Sha256(e.Bytes ?? throw new Fault("'bytes' is missing"))
        : Bulky.Contains(e.Type) ? Sha256(JsonMarshal.GetRawUtf8Value(e.Data))
        : Sha256(Encoding.UTF8.GetBytes(Canonical(e.Data)));

    private static string S(string text) => $"s{Encoding.UTF8.GetByteCount(text)}:{text}";

    private static string Canonical(JsonElement json) =>
        json.ValueKind switch
        {
            JsonValueKind.Object => $"{{{string.Concat(CanonicalMembers(json))}}}",
            JsonValueKind.Array => $"[{string.Concat(json.EnumerateArray().Select(Canonical))}]",
            JsonValueKind.String => S(json.ToString()),
            JsonValueKind.Number => CanonicalNumber(json.GetRawText()),
            JsonValueKind.Null => "z",
            _ => json.GetBoolean() ? "t" : "f",
        };

    private static IEnumerable<string> CanonicalMembers(JsonElement json) =>
        json.EnumerateObject().OrderBy(m => m.Name, StringComparer.Ordinal).Select(m => S(m.Name) + Canonical(m.Value));

    // Done on the text, since a number may have more digits than any type holds.
    private static string CanonicalNumber(string text)
    {
        string[] parts = text.TrimStart('-').Split('e', 'E');
        long exponent = parts is [_, var written] ? long.Parse(written, InvariantCulture) : 0;
        int decimals = parts[0].Split('.') is [_, var fraction] ? fraction.Length : 0;
        string whole = parts[0].Replace(".", "").TrimStart('0');
        string digits = whole.TrimEnd('0');
        long power = exponent - decimals + whole.Length - digits.Length;
        return digits == "" ? "ne0;" : $"n{(text[0] == '-' ? "-" : "")}{digits}e{power};";
    }
}
