using YamlDotNet.Serialization;
using YamlDotNet.Serialization.NamingConventions;

namespace IndexLedger.Api;

/// <summary>
/// What the routes' signatures do not show, from the YAML files in <c>Description</c>. Answers are tables that are
/// built as they are asked for, so tests hold the real ones to these shapes.
/// </summary>
internal static class ApiManual
{
    public static Dictionary<string, string[]> Members { get; } = Read<string[]>("members");

    public static Dictionary<string, string[]> Parameters { get; } = Read<string[]>("parameters");

    public static Dictionary<string, Shape> Shapes { get; } = Read<Shape>("shapes");

    public static Dictionary<string, Operation> Operations { get; } = Read<Operation>("operations");

    private static Dictionary<string, T> Read<T>(string name)
    {
        using var stream = typeof(ApiManual).Assembly.GetManifestResourceStream($"api/{name}")
            ?? throw new InvalidOperationException($"The API's {name} are not embedded.");
        using var text = new StreamReader(stream);
        var reader = new DeserializerBuilder()
            .WithNamingConvention(CamelCaseNamingConvention.Instance)
            .WithDuplicateKeyChecking()
            .Build();
        return reader.Deserialize<Dictionary<string, T>>(text);
    }

    internal sealed class Shape
    {
        public string Members { get; init; } = "";
        public Dictionary<string, string[]> Own { get; init; } = [];
        public bool Open { get; init; }
    }

    internal sealed class Operation
    {
        public string? Rows { get; init; }
        public string? Answer { get; init; }
        public string? Result { get; init; }
        public string? Media { get; init; }
        public string? Example { get; init; }
        public string? Body { get; init; }
        public bool Streams { get; init; }
        public int[] Statuses { get; init; } = [StatusCodes.Status200OK];
        public Dictionary<string, string[]> Parameters { get; init; } = [];
    }
}
