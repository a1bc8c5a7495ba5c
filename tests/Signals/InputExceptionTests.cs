namespace ProstheticController.Tests.Signals;

public sealed class InputExceptionTests
{
    [Fact]
    public void The_message_is_the_cause_and_then_the_remedy()
    {
        var error = new InputException("a; b.csv: is empty", "record again; or copy it");
        Assert.Equal("a; b.csv: is empty; record again; or copy it", error.Message);
        Assert.Equal(("a; b.csv: is empty", "record again; or copy it"), (error.Cause, error.Remedy));
    }

    [Fact]
    public void A_message_that_is_given_whole_is_not_taken_apart()
    {
        var inner = new IOException();
        var error = new InputException("a; b", inner);
        Assert.Equal(("a; b", "a; b", null), (error.Message, error.Cause, error.Remedy));
        Assert.Same(inner, error.InnerException);
    }
}
