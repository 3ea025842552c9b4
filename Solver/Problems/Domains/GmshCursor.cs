using System.Buffers.Binary;
using System.Globalization;
using System.Text;

namespace Subdiffusion.Solver.Problems;

/// <summary>A place in a Gmsh file, from which its lines and numbers are read, as text or as binary.</summary>
internal sealed class GmshCursor(byte[] bytes)
{
    private const int LongestLine = 4096;

    private int _place = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
    private int _sizeBytes;
    private bool _isBigEndian;
    private string _section = "MeshFormat";

    public bool IsBinary => _sizeBytes > 0;

    private static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    private ReadOnlySpan<byte> Rest => bytes.AsSpan(_place);

    /// <summary>A binary file shows the order of its bytes by the number 1.</summary>
    public void BeginBinary(int sizeBytes)
    {
        _sizeBytes = sizeBytes is 4 or 8 ? sizeBytes : throw Damaged("a data size of 4 or 8");
        int one = Integer();
        _isBigEndian = one != 1;
        if (one is not (1 or 1 << 24))
        {
            throw Damaged("the number 1");
        }
    }

    /// <summary>Enters the next section, and gives its name; null at the end of the file.</summary>
    public string? NextSection()
    {
        for (SkipBlanks(); !Rest.IsEmpty; SkipBlanks())
        {
            if (Line() is ['$', .. var name])
            {
                return _section = name;
            }
        }

        return null;
    }

    /// <summary>Leaves a section, all of which must have been read.</summary>
    public void EndSection()
    {
        SkipBlanks();
        if (!Rest.StartsWith("$End"u8))
        {
            throw Damaged($"$End{_section}");
        }

        Line();
    }

    public void SkipSection()
    {
        int end = Rest.IndexOf(Encoding.UTF8.GetBytes($"$End{_section}"));
        _place = end < 0 ? bytes.Length : _place + end;
        Line();
    }

    /// <summary>The rest of the line, without the blanks around it.</summary>
    public string Line()
    {
        int length = Rest.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : Rest.Length;
        return Encoding.UTF8.GetString(Take(length)[..Math.Min(length, LongestLine)]).Trim();
    }

    /// <summary>A whole number that is text in a binary file too.</summary>
    public int TextInteger() =>
        int.TryParse(Word(), CultureInfo.InvariantCulture, out int value) ? value : throw Damaged("a whole number");

    public double TextReal() =>
        double.TryParse(Word(), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw Damaged("a number");

    /// <summary>A count on a line of its own, which is text in a binary file too.</summary>
    public int CountLine()
    {
        int count = TextInteger();
        Line();
        return Possible(count);
    }

    public int Integer() =>
        !IsBinary ? TextInteger()
        : _isBigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4))
        : BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    /// <summary>What the format calls size_t.</summary>
    public long Size()
    {
        if (IsBinary)
        {
            return _sizeBytes == 4 ? (uint)Integer() : EightBytes();
        }

        return long.TryParse(Word(), CultureInfo.InvariantCulture, out long value)
            ? value
            : throw Damaged("a whole number");
    }

    public int Count() => Possible(Size());

    public double Real() => IsBinary ? BitConverter.Int64BitsToDouble(EightBytes()) : TextReal();

    public void SkipReals(int count)
    {
        for (int i = 0; i < count; i++)
        {
            Real();
        }
    }

    /// <summary>A count of things that the rest of the file has room for.</summary>
    public int Possible(long count) =>
        count >= 0 && count <= Rest.Length / 2 ? (int)count : throw Damaged("a count that fits the file's length");

    public TriangulationException Damaged(string expected)
    {
        string place = IsBinary ? $"byte {_place}" : $"line {bytes.AsSpan(0, _place).Count((byte)'\n') + 1}";
        return new($"The mesh file is damaged or cut short: ${_section} needs {expected} at {place}. Save it again.");
    }

    private long EightBytes() =>
        _isBigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    private void SkipBlanks() => _place += Rest.IndexOfAnyExcept(Blanks) is >= 0 and var next ? next : Rest.Length;

    private ReadOnlySpan<byte> Word()
    {
        SkipBlanks();
        return Take(Rest.IndexOfAny(Blanks) is >= 0 and var end ? end : Rest.Length);
    }

    private ReadOnlySpan<byte> Take(int length)
    {
        ReadOnlySpan<byte> taken = length <= Rest.Length ? Rest[..length] : throw Damaged("a number");
        _place += length;
        return taken;
    }
}
