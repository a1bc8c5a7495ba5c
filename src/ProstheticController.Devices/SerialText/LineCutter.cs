using System.Text;

namespace ProstheticController.Devices.SerialText;

/// <param name="Text">Without its LF, but with any CR.</param>
/// <param name="MayBeCut">Its start or its middle may be missing, and so its numbers may be wrong.</param>
internal readonly record struct TextLine(string Text, bool MayBeCut);

/// <summary>Cuts bytes into lines, wherever the port has split them.</summary>
internal sealed class LineCutter(TimeProvider time)
{
    /// <summary>Room for 32 named channels.</summary>
    public const int LongestLineBytes = 1024;

    /// <summary>
    /// Longer than the slowest sketch's period with an FTDI adapter's 16 ms, and shorter than the 65 ms that an
    /// ATmega takes to restart. What comes after such a pause need not belong to what came before.
    /// </summary>
    private static readonly TimeSpan Break = TimeSpan.FromMilliseconds(60);

    private readonly byte[] _line = new byte[LongestLineBytes];
    private int _count;
    private long? _heardAt;
    private bool _mayBeCut;

    /// <summary>Returns the lines that these bytes, which have just come, complete.</summary>
    public List<TextLine> Read(ReadOnlySpan<byte> bytes)
    {
        List<TextLine> lines = [];
        _mayBeCut |= _heardAt is not { } heardAt || time.GetElapsedTime(heardAt) > Break;
        _heardAt = bytes.IsEmpty ? _heardAt : time.GetTimestamp();
        foreach (byte next in bytes)
        {
            if (next != '\n')
            {
                _line[_count++] = next;
            }

            // At a wrong baud rate a line may never end, and it must still be seen.
            if (next == '\n' || _count == _line.Length)
            {
                lines.Add(new TextLine(Encoding.UTF8.GetString(_line, 0, _count), _mayBeCut || next != '\n'));
                (_count, _mayBeCut) = (0, next != '\n');
            }
        }

        return lines;
    }
}
