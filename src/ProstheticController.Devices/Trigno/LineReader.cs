using System.Text;

namespace ProstheticController.Devices.Trigno;

/// <summary>Cuts the command port's bytes into lines of text, wherever TCP has split them.</summary>
internal sealed class LineReader
{
    /// <summary>Several times the greeting. The rest of a longer line is dropped.</summary>
    public const int LongestLine = 256;

    private readonly StringBuilder _line = new();

    /// <summary>Returns the line that this byte ends, unless it is blank.</summary>
    public string? Push(byte next)
    {
        if (next is (byte)'\r' or (byte)'\n')
        {
            string line = _line.ToString().Trim();
            _line.Clear();
            return line.Length > 0 ? line : null;
        }

        if (_line.Length < LongestLine)
        {
            _line.Append(next is >= (byte)' ' and <= (byte)'~' ? (char)next : '?');
        }

        return null;
    }
}
