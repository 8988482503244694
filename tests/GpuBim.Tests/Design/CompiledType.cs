using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Mono.Cecil;

namespace GpuBim.Tests.Design;

/// <summary>An outermost type of an assembly, with the folder that declares it, whatever its namespace is.</summary>
/// <param name="Definition">The type.</param>
/// <param name="Folder">The folder below the project's, with slashes; empty for the project's own.</param>
internal sealed record CompiledType(TypeDefinition Definition, string Folder)
{
    public string Name => Definition.FullName;

    /// <summary>The outermost types named in its signatures, its code and its nested types, which hold its lambdas.</summary>
    public IEnumerable<string> Uses => References(Definition).SelectMany(Outermost).Distinct();

    public static CompiledType[] All(Type member, string project)
    {
        var folders = (
            from path in Checkout.Files(project, "*.cs")
            from space in CSharpSyntaxTree.ParseText(Checkout.Read(path)).GetCompilationUnitRoot().Members
                .OfType<BaseNamespaceDeclarationSyntax>()
            from type in space.Members
            let name = (type as BaseTypeDeclarationSyntax)?.Identifier ?? ((DelegateDeclarationSyntax)type).Identifier
            select (Name: $"{space.Name}.{name}", Folder: string.Join('/', path[project.Length..].Split('/')[1..^1])))
            .Distinct().ToDictionary();
        return
        [
            .. from type in ModuleDefinition.ReadModule(new MemoryStream(File.ReadAllBytes(member.Assembly.Location))).Types
               where type.Namespace.StartsWith("GpuBim", StringComparison.Ordinal)
               select new CompiledType(type, folders[type.FullName.Split('`')[0]]),
        ];
    }

    private static IEnumerable<object?> References(TypeDefinition type) =>
    [
        type.BaseType, .. type.Interfaces.Select(each => each.InterfaceType), .. type.Fields, .. type.Methods,
        .. type.Methods.Where(method => method.HasBody).SelectMany(method => method.Body.Instructions.Select(i => i.Operand)),
        .. type.NestedTypes.SelectMany(References),
    ];

    private static IEnumerable<string> Outermost(object? reference) => reference switch
    {
        GenericParameter => [],
        GenericInstanceType type => type.GenericArguments.Append(type.ElementType).SelectMany(Outermost),
        TypeSpecification type => Outermost(type.ElementType),
        TypeReference type => type.IsNested ? Outermost(type.DeclaringType) : [type.FullName],
        FieldReference field => [.. Outermost(field.DeclaringType), .. Outermost(field.FieldType)],
        MethodReference method => method.Parameters.Select(parameter => parameter.ParameterType)
            .Concat([method.DeclaringType, method.ReturnType, .. (method as GenericInstanceMethod)?.GenericArguments ?? []])
            .SelectMany(Outermost),
        _ => [],
    };
}
