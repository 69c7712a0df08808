using System.Text.RegularExpressions;
using IndexLedger.Tests.Architecture;
using Mono.Cecil;

namespace IndexLedger.Tests.Release;

public partial class PublicTypeTests
{
    private static readonly string[] Libraries = ["IndexLedger.Engine", "IndexLedger.Files", "IndexLedger.Ledger"];

    // Every record has these.
    private static readonly string[] RecordMembers =
    [
        "Equals",
        "GetHashCode",
        "ToString",
        "PrintMembers",
        "op_Equality",
        "op_Inequality",
        "<Clone>$",
        "get_EqualityContract",
    ];

    [Fact]
    public void Public_types_and_members_are_kept() => Snapshot.AssertKept("types.txt", Libraries.SelectMany(Promises));

    private static List<string> Promises(string library)
    {
        using var project = new CompiledProject(library);
        // Handlers are public only for Wolverine.
        var types = project.Types.Where(type =>
            IsPublic(type) && !type.Name.EndsWith("Handler", StringComparison.Ordinal)
        );
        return [.. types.SelectMany(type => MembersOf(type).Select(member => $"{type.FullName} {member}"))];
    }

    private static bool IsPublic(TypeDefinition type) =>
        type.IsPublic || (type.IsNestedPublic && IsPublic(type.DeclaringType));

    private static IEnumerable<string> MembersOf(TypeDefinition type)
    {
        var bases = type
            .Interfaces.Select(implemented => implemented.InterfaceType)
            .Where(IsPublicOrForeign)
            .Prepend(type.BaseType);
        var fields = type.Fields.Where(field => field.IsPublic && !field.IsSpecialName);
        var methods = type.Methods.Where(method =>
            (method.IsPublic || method.IsFamily) && !RecordMembers.Contains(method.Name)
        );
        return
        [
            .. bases.OfType<TypeReference>().Select(parent => $"is {ShortName(parent)}"),
            .. fields.Select(field => $"{field.Name}: {ShortName(field.FieldType)}"),
            .. methods.Select(Signature),
        ];
    }

    private static bool IsPublicOrForeign(TypeReference type) => type is not TypeDefinition own || IsPublic(own);

    private static string Signature(MethodDefinition method)
    {
        var parameters = method.Parameters.Select(parameter =>
            $"{ShortName(parameter.ParameterType)} {parameter.Name}{(parameter.IsOptional ? "?" : "")}"
        );
        return $"{method.Name}({string.Join(", ", parameters)}): {ShortName(method.ReturnType)}";
    }

    private static string ShortName(TypeReference type) => Qualifiers().Replace(type.FullName, "");

    /// <summary>Namespaces, counts of type parameters, and modifiers.</summary>
    [GeneratedRegex(@" modreq\([^)]*\)|\w+\.|`\d+")]
    private static partial Regex Qualifiers();
}
