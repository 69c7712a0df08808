using System.Globalization;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IndexLedger.Tests.Release;

/// <summary>Opens a frozen bundle for editing, and writes it with fresh hashes under a key of its own.</summary>
internal sealed class Forger
{
    private const int CommentLength = 332;
    private static readonly string[] BasisParts = ["facts", "rulebook", "engine", "case"];
    private static readonly string[] Bulky = (
        "fields_recorded ticks_recorded facts_recorded calendar_adopted check_values_recorded rows_set_aside "
        + "state_carried_forward level_published review_held pro_forma_set pro_forma_priced basket_reconstituted "
        + "error_absorbed live_levels_sent"
    ).Split(' ');

    private readonly Dictionary<string, string> entries;
    private readonly JsonNode manifest;
    private readonly JsonNode[] events;

    public Forger(string name)
    {
        using var zip = ZipFile.OpenRead(Snapshot.PathOf(name));
        entries = zip.Entries.ToDictionary(entry => entry.FullName, Read);
        manifest = JsonNode.Parse(entries["manifest.json"])!;
        events = [.. entries["events.jsonl"].TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!)];
    }

    public static void Withhold(JsonNode e)
    {
        e["digest"] = Digest(e);
        e.AsObject().Remove("data");
        e.AsObject().Remove("bytes");
    }

    public IEnumerable<JsonNode> OfType(string type) => events.Where(e => $"{e["stamp"]!["type"]}" == type);

    public JsonNode LastLevelWithMarks() => OfType("level_published").Last(e => e["data"]!["marks"] is not null);

    /// <summary>The first vote whose transaction restates a day.</summary>
    public JsonNode DecidingVote()
    {
        var restated = events.Where(e => e["stamp"]!["basis"]?["case"] is not null);
        var commits = restated.Select(e => (long)e["stamp"]!["commit"]!).ToHashSet();
        return OfType("vote_cast").First(vote => commits.Contains((long)vote["stamp"]!["commit"]!));
    }

    public JsonNode AssessmentBefore(JsonNode vote) =>
        events
            .TakeWhile(e => e != vote)
            .Where(e => JsonNode.DeepEquals(e["stamp"]!["stream"], vote["stamp"]!["stream"]))
            .Select(e => e["data"]!["assessment"])
            .Last(assessment => assessment is not null)!;

    /// <summary>Gives the fingerprint of the key.</summary>
    public string Sign(string path, bool hashAgain = true)
    {
        if (hashAgain)
            HashAgain();
        entries["manifest.json"] = manifest.ToJsonString();
        entries["events.jsonl"] = string.Concat(events.Select(e => e.ToJsonString() + "\n"));

        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        byte[] signed = Zip()[..^CommentLength];
        byte[] publicKey = key.ExportSubjectPublicKeyInfo();
        byte[] signature = key.SignData(signed, HashAlgorithmName.SHA256);
        string comment = "indexledger-signature:" + Convert.ToHexStringLower([.. publicKey, .. signature]);
        File.WriteAllBytes(path, [.. signed, .. Encoding.ASCII.GetBytes(comment)]);
        return Sha256(publicKey)[..32];
    }

    private byte[] Zip()
    {
        using var buffer = new MemoryStream();
        using (var zip = new ZipArchive(buffer, ZipArchiveMode.Create) { Comment = new(' ', CommentLength) })
        {
            foreach (var (name, text) in entries)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return buffer.ToArray();
    }

    private void HashAgain()
    {
        string hash = "";
        foreach (var e in events)
        {
            var stamp = e["stamp"]!;
            long ticks = ((DateTimeOffset)stamp["recorded_at"]! - DateTimeOffset.UnixEpoch).Ticks;
            object?[] order = [hash, stamp["position"], stamp["commit"], ticks];
            object?[] names = [stamp["stream"], stamp["type"], stamp["actor"]];
            object?[] parts = [.. order, .. names, .. BasisParts.Select(part => stamp["basis"]?[part]), Digest(e)];
            hash = Sha256(string.Concat(parts.Select(part => S($"{part}"))));
            e["hash"] = hash;
        }

        manifest["hash"] = hash;
    }

    private static string Digest(JsonNode e) =>
        e["digest"] is { } digest ? $"{digest}"
        : e["bytes"] is { } bytes ? Sha256(Convert.FromBase64String($"{bytes}"))
        : Bulky.Contains($"{e["stamp"]!["type"]}") ? Sha256(e["data"]!.ToJsonString())
        : Sha256(Canonical(e["data"]));

    private static string Canonical(JsonNode? json) =>
        json switch
        {
            null => "z",
            JsonObject members =>
                $"{{{string.Concat(members.OrderBy(m => m.Key, StringComparer.Ordinal).Select(Member))}}}",
            JsonArray items => $"[{string.Concat(items.Select(Canonical))}]",
            _ when json.GetValueKind() == JsonValueKind.String => S($"{json}"),
            _ when json.GetValueKind() == JsonValueKind.Number => Number(json.ToJsonString()),
            _ => (bool)json ? "t" : "f",
        };

    private static string Member(KeyValuePair<string, JsonNode?> member) => S(member.Key) + Canonical(member.Value);

    private static string Number(string text)
    {
        var parts = Regex.Match(text, @"^(-?)(\d+)\.?(\d*)[eE]?(.*)$").Groups;
        string all = $"{parts[2]}{parts[3]}";
        int exponent = parts[4].Length == 0 ? 0 : int.Parse(parts[4].Value, CultureInfo.InvariantCulture);
        int power = exponent + parts[2].Length - all.TrimEnd('0').Length;
        return all.Trim('0') == "" ? "ne0;" : $"n{parts[1]}{all.Trim('0')}e{power};";
    }

    private static string S(string text) => $"s{Encoding.UTF8.GetByteCount(text)}:{text}";

    private static string Sha256(string text) => Sha256(Encoding.UTF8.GetBytes(text));

    private static string Sha256(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private static string Read(ZipArchiveEntry entry)
    {
        using var reader = new StreamReader(entry.Open());
        return reader.ReadToEnd();
    }
}
