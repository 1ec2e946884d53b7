package spectral.memory;

/** A request for more off-heap memory than the budget has left. */
public final class OverBudgetException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    OverBudgetException(long needed, long held, long limit, String cure) {
        super("Not enough off-heap memory: %s is needed on top of the %s in use, and the limit is %s. %s"
                .formatted(Bytes.format(needed), Bytes.format(held), Bytes.format(limit), cure));
    }

    /** The same refusal, with a further sentence. */
    public OverBudgetException(OverBudgetException refusal, String sentence) {
        super(refusal.getMessage() + " " + sentence);
    }
}
