using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Subdiffusion.Tests.Layers;

/// <summary>
/// Which folders of a project use which. It goes by where the compiler finds each name declared, since one namespace
/// may span folders.
/// </summary>
internal sealed class FolderGraph
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private static readonly CSharpParseOptions Language = new(LanguageVersion.Preview);

    private static readonly PortableExecutableReference[] Libraries =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private readonly Dictionary<(string From, string To), Use> _uses = [];

    /// <param name="assembly">The project's assembly name, which lets it see what others keep internal.</param>
    /// <param name="sources">The text of each file, by its path.</param>
    public FolderGraph(string assembly, IReadOnlyDictionary<string, string> sources)
    {
        SyntaxTree[] files = [.. sources.Select(file => CSharpSyntaxTree.ParseText(file.Value, Language, file.Key))];
        var compilation = CSharpCompilation.Create(
            assembly,
            [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings, Language)],
            Libraries.Where(library => Path.GetFileNameWithoutExtension(library.FilePath) != assembly)
        );
        ILookup<string, string> foldersDeclaring = files
            .SelectMany(file => DeclaredNames(file).Select(name => (Name: name, Folder: FolderOf(file))))
            .ToLookup(declared => declared.Name, declared => declared.Folder);
        foreach (SyntaxTree file in files)
        {
            string from = FolderOf(file);
            SemanticModel model = compilation.GetSemanticModel(file);
            foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
            {
                // Binding is the slow part, so only a name that could show a new use is bound.
                if (foldersDeclaring[name.Identifier.Text].Any(to => to != from && !_uses.ContainsKey((from, to))))
                {
                    AddUses(name, model.GetSymbolInfo(name));
                }
            }
        }
    }

    public int UseCount => _uses.Count;

    /// <summary>The shortest circle through each use that lies on one, with a line of code for each link.</summary>
    public IEnumerable<string> Circles() =>
        _uses
            .Values.Select(ShortestCircle)
            .OfType<Use[]>()
            .Select(circle => string.Join("; ", circle.Select(use => use.Evidence).Order(StringComparer.Ordinal)))
            .Distinct();

    private static string FolderOf(SyntaxTree file) => Path.GetDirectoryName(file.FilePath)!;

    /// <summary>Types and extension members: any other member is reached by way of one of these.</summary>
    private static IEnumerable<string> DeclaredNames(SyntaxTree file) =>
        file.GetRoot()
            .DescendantNodes(node => node is not (BlockSyntax or ArrowExpressionClauseSyntax))
            .SelectMany(node =>
                node switch
                {
                    BaseTypeDeclarationSyntax type =>
                    [
                        type.Identifier.Text,
                        type.Identifier.Text.Replace("Attribute", ""),
                    ],
                    DelegateDeclarationSyntax type => [type.Identifier.Text],
                    MethodDeclarationSyntax method when IsExtension(method) => [method.Identifier.Text],
                    _ => Array.Empty<string>(),
                }
            );

    private static bool IsExtension(MethodDeclarationSyntax method) =>
        method.ParameterList.Parameters.Any(parameter => parameter.Modifiers.Any(SyntaxKind.ThisKeyword));

    private void AddUses(SimpleNameSyntax name, SymbolInfo found)
    {
        string from = FolderOf(name.SyntaxTree);
        int line = name.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
        IEnumerable<ISymbol> symbols = found.Symbol is { } symbol ? [symbol] : found.CandidateSymbols;
        IEnumerable<SyntaxTree> declaring = symbols
            .Where(one => one is not INamespaceSymbol)
            .SelectMany(one => one.Locations.Select(location => location.SourceTree))
            .OfType<SyntaxTree>();
        foreach (string to in declaring.Select(FolderOf).Where(to => to != from))
        {
            _uses.TryAdd((from, to), new Use(from, to, $"{name.SyntaxTree.FilePath}:{line} uses {name} of {to}"));
        }
    }

    private Use[]? ShortestCircle(Use first)
    {
        var paths = new Queue<Use[]>([
            [first],
        ]);
        var reached = new HashSet<string> { first.To };
        while (paths.TryDequeue(out Use[]? path))
        {
            if (path[^1].To == first.From)
            {
                return path;
            }

            foreach (Use next in _uses.Values.Where(use => use.From == path[^1].To && reached.Add(use.To)))
            {
                paths.Enqueue([.. path, next]);
            }
        }

        return null;
    }

    private sealed record Use(string From, string To, string Evidence);
}
