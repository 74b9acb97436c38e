# The field stays as it is.
echo "member 1 reached 2"
