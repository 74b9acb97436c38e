# The field stays as it is.
echo "member 2 reached 2"
