fn main() -> std::io::Result<()> {
    tarski_tokens::sources::announce()
}
