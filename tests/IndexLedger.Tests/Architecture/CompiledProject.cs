using Mono.Cecil;

namespace IndexLedger.Tests.Architecture;

/// <summary>One of the product's assemblies, read as metadata.</summary>
internal sealed class CompiledProject(string name) : IDisposable
{
    private readonly ModuleDefinition module = ModuleDefinition.ReadModule(PathOf(name));

    public static TheoryData<string> Names =>
        ["IndexLedger.Engine", "IndexLedger.Files", "IndexLedger.Ledger", "IndexLedger"];

    /// <summary>Nested ones included. Wolverine's generated code lies in another namespace.</summary>
    public IEnumerable<TypeDefinition> Types => module.GetTypes().Where(Owns);

    public static TypeReference Outermost(TypeReference type) =>
        type.DeclaringType is { } outer ? Outermost(outer) : type;

    /// <summary>The top-level folder of a type of this project; empty for the project's root.</summary>
    public string FolderOf(TypeReference type) => Outermost(type).Namespace[name.Length..].TrimStart('.').Split('.')[0];

    /// <summary>The types of this project that a type names anywhere: in signatures, attributes or bodies.</summary>
    public IEnumerable<TypeReference> UsedBy(TypeDefinition type)
    {
        TypeReference?[] named =
        [
            type.BaseType,
            .. type.Interfaces.Select(implemented => implemented.InterfaceType),
            .. type
                .CustomAttributes.SelectMany(attribute => attribute.ConstructorArguments)
                .Select(argument => argument.Value as TypeReference),
            .. type.Fields.Select(field => field.FieldType),
            .. type.Methods.SelectMany(NamedBy),
        ];
        return named.OfType<TypeReference>().SelectMany(PartsOf).Where(Owns);
    }

    public void Dispose() => module.Dispose();

    private static string PathOf(string project) =>
        Path.Combine(AppContext.BaseDirectory, project == "IndexLedger" ? "indexledger.dll" : $"{project}.dll");

    private static IEnumerable<TypeReference> NamedBy(MethodDefinition method)
    {
        if (!method.HasBody)
            return SignatureOf(method);
        var locals = method.Body.Variables.Select(variable => variable.VariableType);
        var operands = method.Body.Instructions.SelectMany(instruction => NamedByOperand(instruction.Operand));
        return [.. SignatureOf(method), .. locals, .. operands];
    }

    private static IEnumerable<TypeReference> NamedByOperand(object? operand) =>
        operand switch
        {
            TypeReference type => [type],
            FieldReference field => [field.DeclaringType, field.FieldType],
            GenericInstanceMethod method => [.. SignatureOf(method), .. method.GenericArguments],
            MethodReference method => SignatureOf(method),
            _ => [],
        };

    private static IEnumerable<TypeReference> SignatureOf(MethodReference method) =>
        [method.DeclaringType, method.ReturnType, .. method.Parameters.Select(parameter => parameter.ParameterType)];

    private static IEnumerable<TypeReference> PartsOf(TypeReference type) =>
        type switch
        {
            GenericParameter => [],
            GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(PartsOf)],
            TypeSpecification wrapper => PartsOf(wrapper.ElementType),
            _ => [type],
        };

    private bool Owns(TypeReference type) =>
        type.Scope == module && Outermost(type).Namespace.StartsWith(name, StringComparison.Ordinal);
}
