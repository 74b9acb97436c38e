# The field stays as it is.
echo "member 3 reached 2"
