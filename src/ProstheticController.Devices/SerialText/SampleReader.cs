namespace ProstheticController.Devices.SerialText;

/// <summary>Finds out in which form a board prints its samples, and reads those from among all else that it prints.</summary>
internal sealed class SampleReader(SerialAddress address, TimeProvider time)
{
    /// <summary>More than a banner has of one form in a row.</summary>
    private const int LinesToSettle = 8;

    private const string BinaryPackets =
        "If the baud is right, the sketch may send binary packets, and must print lines of numbers instead";

    private readonly LineCutter _cutter = new(time);
    private (string Form, int Lines) _run = ("", 0);
    private string _formBefore = "";
    private string? _latestText;
    private bool _hasHeard;

    /// <summary>One line of the form that the samples have. It is replaced only when they take another.</summary>
    public NumberLine? Pattern { get; private set; }

    /// <summary>When a line of that form last came, whole or not.</summary>
    public long? SampledAt { get; private set; }

    /// <summary>For when samples have not come in time: what came instead, and the remedy.</summary>
    public string Complaint =>
        $"{address.Path}: "
        + _latestText switch
        {
            null when !_hasHeard => "the board prints nothing; check its power, and that its sketch is running",
            null =>
                $"no line ends; print each sample with Serial.println, at {address.Baud} baud or that of ?baud=. {BinaryPackets}",
            _ when NumberLine.IsGarbled(_latestText) =>
                $"what comes at {address.Baud} baud is no text; add the baud of the sketch's Serial.begin, as in ?baud=9600. {BinaryPackets}",
            _ when NumberLine.Parse(_latestText) is null =>
                $"the board prints {Quote(_latestText)}; have it print only numbers, with commas between",
            _ when _formBefore != "" && _run.Lines <= 2 =>
                $"its lines change between {Quote(_formBefore)} and {Quote(_run.Form)}; print all channels on one line",
            _ => "its samples have stopped, or come too slowly; print at least 50 lines a second",
        };

    /// <summary>Returns the numbers of each sample that these bytes complete, or null for one that was damaged.</summary>
    /// <remarks>All that it returns have the form of <see cref="Pattern"/> as it then stands.</remarks>
    public List<float[]?> Read(ReadOnlySpan<byte> bytes)
    {
        List<float[]?> samples = [];
        _hasHeard |= !bytes.IsEmpty;
        foreach ((string text, bool mayBeCut) in _cutter.Read(bytes).Where(line => line.Text is not ("" or "\r")))
        {
            _latestText = text;
            NumberLine? line = NumberLine.Parse(text);
            if (line is not null && Settles(line))
            {
                Pattern = line;
                samples.Clear();
            }

            if (line is not null && line.Form == Pattern?.Form)
            {
                samples.Add(mayBeCut ? null : line.Numbers);
                SampledAt = time.GetTimestamp();
            }
            else if (Pattern?.Resembles(text) == true)
            {
                samples.Add(null);
            }
        }

        return samples;
    }

    private static string Quote(string line) => InputException.Quote(line.TrimEnd('\r').Replace('\t', ' '));

    private bool Settles(NumberLine line)
    {
        if (line.Form != _run.Form)
        {
            (_formBefore, _run) = (_run.Form, (line.Form, 0));
        }

        _run.Lines = Math.Min(_run.Lines + 1, LinesToSettle);
        return _run.Lines == LinesToSettle && line.Form != Pattern?.Form;
    }
}
