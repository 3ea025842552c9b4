using static System.FormattableString;

namespace Subdiffusion.Solver.Problems;

/// <summary>Reads Gmsh's formats 2.2 and 4.1, as text or binary.</summary>
internal sealed class GmshFile
{
    public const int MostBytes = 200_000_000;

    private readonly GmshCursor _file;
    private readonly GmshContent _content = new();

    // In format 4.1, the physical curves that each geometrical one belongs to.
    private readonly Dictionary<int, int[]> _groupsOfCurve = [];

    private GmshFile(byte[] bytes) => _file = new GmshCursor(bytes);

    /// <exception cref="TriangulationException">The file holds no domain that elements take.</exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static Triangulation Read(Stream stream)
    {
        if (stream.CanSeek && stream.Length > MostBytes)
        {
            throw TooLong();
        }

        // A pipe or a device has no length, and may have no end.
        using var bytes = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (bytes.Length <= MostBytes && stream.Read(buffer) is > 0 and var count)
        {
            bytes.Write(buffer, 0, count);
        }

        return Read(bytes.ToArray());
    }

    /// <exception cref="TriangulationException">The file holds no domain that elements take.</exception>
    public static Triangulation Read(byte[] bytes) =>
        bytes.Length > MostBytes ? throw TooLong() : Triangulation.Of(new GmshFile(bytes).ReadSections());

    private static TriangulationException TooLong() =>
        new($"The mesh file has over {MostBytes / 1_000_000} MB. Give a coarser mesh, and let M divide it.");

    private TriangleList ReadSections()
    {
        bool isOld = ReadFormat();
        while (_file.NextSection() is { } section)
        {
            Action? read = (section, isOld) switch
            {
                ("PhysicalNames", _) => ReadNames,
                ("Nodes", true) => () => ReadOldNodes(areParametric: false),
                ("ParametricNodes", true) => () => ReadOldNodes(areParametric: true),
                ("Elements", true) => ReadOldElements,
                ("Entities", false) => ReadEntities,
                ("Nodes", false) => ReadNodes,
                ("Elements", false) => ReadElements,
                ("PartitionedEntities", _) => throw new TriangulationException(
                    "The mesh is partitioned. Save it whole, without `-part`."
                ),
                _ => null,
            };
            if (read is null)
            {
                _file.SkipSection();
                continue;
            }

            read();
            _file.EndSection();
        }

        return _content.Triangles();
    }

    /// <summary>Whether the format is 2.2.</summary>
    private bool ReadFormat()
    {
        string? section;
        while ((section = _file.NextSection()) == "Comments")
        {
            _file.SkipSection();
        }

        if (section != "MeshFormat")
        {
            throw new TriangulationException(
                "The file is no Gmsh mesh: it does not begin with $MeshFormat. Make one with `gmsh -2`, or "
                    + "with `meshio convert --output-format gmsh22`."
            );
        }

        double version = _file.TextReal();
        if (version is not (4.1 or (>= 2 and <= 2.2)))
        {
            throw new TriangulationException(
                Invariant($"The mesh has Gmsh's format {version}. Save it as 4.1 or 2.2, with `-format msh41`.")
            );
        }

        bool isBinary = _file.TextInteger() != 0;
        int sizeBytes = _file.TextInteger();
        _file.Line();
        if (isBinary)
        {
            _file.BeginBinary(sizeBytes);
        }

        _file.EndSection();
        return version < 4;
    }

    private void ReadNames()
    {
        for (int left = _file.CountLine(); left > 0; left--)
        {
            (int dimension, int number, string name) = (_file.TextInteger(), _file.TextInteger(), _file.Line());
            if (dimension == 1)
            {
                _content.NameCurve(number, name is ['"', .. var inner, '"'] ? inner : name);
            }
        }
    }

    private void ReadOldNodes(bool areParametric)
    {
        for (int left = _file.CountLine(); left > 0; left--)
        {
            _content.AddNode(_file.Integer(), _file.Real(), _file.Real(), _file.Real());
            if (areParametric)
            {
                (int dimension, _) = (_file.Integer(), _file.Integer());
                _file.SkipReals(dimension is 1 or 2 ? dimension : 0);
            }
        }
    }

    /// <summary>Text gives each element its type and number of tags. Binary gives them once for a run of elements.</summary>
    private void ReadOldElements()
    {
        (int type, int run, int tags) = (0, 0, 0);
        for (int left = _file.CountLine(); left > 0; left--, run--)
        {
            while (_file.IsBinary && run == 0)
            {
                (type, run, tags) = (_file.Integer(), _file.Possible(_file.Integer()), _file.Integer());
            }

            int element = _file.Integer();
            if (!_file.IsBinary)
            {
                (type, tags) = (_file.Integer(), _file.Integer());
            }

            // The first tag is the physical group, or 0.
            int[] groups = Integers(_file.Possible(tags)) is [not 0 and var group, ..] ? [group] : [];
            _content.AddElement(element, type, groups, () => _file.Integer());
        }
    }

    private void ReadEntities()
    {
        int[] counts = [_file.Count(), _file.Count(), _file.Count(), _file.Count()];
        for (int dimension = 0; dimension < counts.Length; dimension++)
        {
            for (int left = counts[dimension]; left > 0; left--)
            {
                // A point has its place. Any other entity has a box, and after its groups the entities that bound it.
                int entity = _file.Integer();
                _file.SkipReals(dimension == 0 ? 3 : 6);
                int[] groups = Integers(_file.Count());
                Integers(dimension == 0 ? 0 : _file.Count());
                if (dimension == 1)
                {
                    _groupsOfCurve[entity] = groups;
                }
            }
        }
    }

    private void ReadNodes()
    {
        for (int blocks = ReadBlockCount(); blocks > 0; blocks--)
        {
            (int dimension, _, bool areParametric) = (_file.Integer(), _file.Integer(), _file.Integer() != 0);
            long[] nodes = [.. Enumerable.Range(0, _file.Count()).Select(_ => _file.Size())];
            foreach (long node in nodes)
            {
                _content.AddNode(node, _file.Real(), _file.Real(), _file.Real());
                _file.SkipReals(areParametric ? dimension : 0);
            }
        }
    }

    private void ReadElements()
    {
        Func<long> readNode = _file.Size;
        for (int blocks = ReadBlockCount(); blocks > 0; blocks--)
        {
            (_, int entity, int type) = (_file.Integer(), _file.Integer(), _file.Integer());
            int[] groups = _groupsOfCurve.GetValueOrDefault(entity, []);
            for (int left = _file.Count(); left > 0; left--)
            {
                _content.AddElement(_file.Size(), type, groups, readNode);
            }
        }
    }

    /// <summary>After it come the number of items, and their least and greatest tags.</summary>
    private int ReadBlockCount()
    {
        (int blocks, _, _, _) = (_file.Count(), _file.Size(), _file.Size(), _file.Size());
        return blocks;
    }

    private int[] Integers(int count) => [.. Enumerable.Range(0, count).Select(_ => _file.Integer())];
}
