using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Schema;
using System.Text.Json.Serialization.Metadata;
using IndexLedger.Cli;
using IndexLedger.Files.Rulebooks;
using IndexLedger.Ledger.Events;

namespace IndexLedger.Tests.Release;

public class InterfaceTests(TestPostgres postgres)
{
    [Fact]
    public void Commands_and_options_are_kept() =>
        Snapshot.AssertKept("commands.txt", CommandLines(CommandLine.Build(), "indexledger"));

    [Fact]
    public void Shipped_rulebooks_are_kept() => Snapshot.AssertKept("rulebooks.txt", RulebookFile.ShippedNames);

    [Fact]
    public void Event_shapes_are_kept() =>
        Snapshot.AssertKept("events.txt", EventTypes.ByName.SelectMany(type => EventLines(type.Key, type.Value)));

    [Fact]
    public async Task The_OpenAPI_document_is_kept()
    {
        await using var service = await TestService.NewAsync(postgres);
        await service.StartAsync();
        var document = (await service.GetAsync("/openapi/v1.json")).Json;
        var paths = SchemaLines.Of(document.GetProperty("paths"));
        var components = SchemaLines.Of(document.GetProperty("components"));
        Snapshot.AssertKept("openapi.txt", [.. paths, .. components]);
    }

    private static IEnumerable<string> EventLines(string name, Type type)
    {
        var options = new JsonSerializerOptions(LedgerJson.Options)
        {
            TypeInfoResolver = new DefaultJsonTypeInfoResolver(),
        };
        var schema = JsonSerializer.SerializeToElement(options.GetJsonSchemaAsNode(type));
        string storage = EventTypes.Bulky.Contains(name) ? "bytes" : "jsonb";
        return [.. SchemaLines.Of(schema, name), $"{name} is stored as {storage}"];
    }

    private static List<string> CommandLines(Command command, string path)
    {
        List<string> lines = [path];
        foreach (var (at, argument) in command.Arguments.Index())
            lines.Add($"{path}: argument {at + 1} is {argument.Name}");
        foreach (var option in command.Options)
        {
            string value = option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "";
            string required = option.Required ? ", required" : "";
            foreach (string name in option.Aliases.Prepend(option.Name))
                lines.Add($"{path} {name}{value}{required}");
        }

        foreach (var subcommand in command.Subcommands)
            lines.AddRange(CommandLines(subcommand, $"{path} {subcommand.Name}"));
        return lines;
    }
}
