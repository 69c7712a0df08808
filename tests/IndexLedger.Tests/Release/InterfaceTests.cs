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
        Snapshot.AssertKept("commands.txt", Lines(CommandLine.Build(), "indexledger"));

    [Fact]
    public void Shipped_rulebooks_are_kept() => Snapshot.AssertKept("rulebooks.txt", RulebookFile.ShippedNames);

    [Fact]
    public void Event_shapes_are_kept() =>
        Snapshot.AssertKept(
            "events.txt",
            EventTypes.ByName.SelectMany(type =>
                Leaves(
                        JsonSerializer.SerializeToElement(
                            JsonSchemaExporter.GetJsonSchemaAsNode(
                                new(LedgerJson.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() },
                                type.Value
                            )
                        ),
                        type.Key
                    )
                    .Append($"{type.Key} is stored as {(EventTypes.Bulky.Contains(type.Key) ? "bytes" : "jsonb")}")
            )
        );

    [Fact]
    public async Task The_OpenAPI_document_is_kept()
    {
        await using var service = await TestService.NewAsync(postgres);
        await service.StartAsync();
        var document = (await service.GetAsync("/openapi/v1.json")).Json;
        Snapshot.AssertKept(
            "openapi.txt",
            [.. Leaves(document.GetProperty("paths"), ""), .. Leaves(document.GetProperty("components"), "")]
        );
    }

    private static IEnumerable<string> Lines(Command command, string path) =>
        [
            path,
            .. command.Arguments.Select((argument, at) => $"{path}: argument {at + 1} is {argument.Name}"),
            .. command.Options.SelectMany(option =>
                option
                    .Aliases.Prepend(option.Name)
                    .Select(name =>
                        $"{path} {name}{(option.Arity.MinimumNumberOfValues > 0 ? " VALUE" : "")}{(option.Required ? ", required" : "")}"
                    )
            ),
            .. command.Subcommands.SelectMany(below => Lines(below, $"{path} {below.Name}")),
        ];

    /// <summary>A schema as paths to its values. Prose and the order of lists are no part of the promise.</summary>
    private static IEnumerable<string> Leaves(JsonElement node, string path, bool isNames = false) =>
        node.ValueKind switch
        {
            JsonValueKind.Object => node.EnumerateObject()
                .Where(member =>
                    isNames
                    || member.Name is not ("summary" or "description" or "tags" or "operationId" or "name" or "default")
                )
                .SelectMany(member =>
                    Leaves(
                        member.Value,
                        !isNames && member.Name == "properties" ? path : $"{path} {member.Name}",
                        !isNames && member.Name == "properties"
                    )
                ),
            JsonValueKind.Array => node.EnumerateArray().SelectMany(item => Leaves(item, $"{path}{NameOf(item)}")),
            _ => [$"{path.Trim()} = {node}"],
        };

    private static string NameOf(JsonElement item) =>
        item.ValueKind != JsonValueKind.Object ? ""
        : item.TryGetProperty("name", out var name) ? $" {name}"
        : item.TryGetProperty("properties", out var members) && members.TryGetProperty("$", out var kind)
            ? $" {kind.GetProperty("const")}"
        : "";
}
